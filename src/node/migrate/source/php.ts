import { matchAt, rangeOf } from './ranges.js';

const NEXT_TOKEN = /\?>|["'`]|\/\*|\/\/|#(?!\[)|<<<[ \t]*(["']?)(\w+)\1[\r\n]/g;
const LINE_COMMENT_END = /[\r\n]|(?=\?>)/g;
const BLOCK_COMMENT_END = /\*\//g;

function endOfString(source: string, start: number, quote: string): number {
  let position = start;
  while (position < source.length && source[position] !== quote) position += source[position] === '\\' ? 2 : 1;
  return position + 1;
}

function closerOf([token, , heredocName]: RegExpExecArray): RegExp {
  if (heredocName) return new RegExp(`^[ \\t]*${heredocName}\\b`, 'gm');
  return token === '/*' ? BLOCK_COMMENT_END : LINE_COMMENT_END;
}

/** Where PHP code ends: at a `?>` that is in no string, heredoc or block comment, or else with the file. */
export function endOfPhp(source: string, start: number): number {
  let token = matchAt(NEXT_TOKEN, source, start);
  while (token) {
    const { end } = rangeOf(token);
    if (token[0] === '?>') return end;
    if (/^["'`]/.test(token[0])) {
      token = matchAt(NEXT_TOKEN, source, endOfString(source, end, token[0]));
    } else {
      const closer = matchAt(closerOf(token), source, end);
      token = closer && matchAt(NEXT_TOKEN, source, rangeOf(closer).end);
    }
  }
  return source.length;
}
