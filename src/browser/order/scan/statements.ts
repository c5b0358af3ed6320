// The little grammar that the scan needs.

import { isDot, type Token } from './tokens.js';

const KEYWORDS = new Set(
  `arguments async await break case catch class const continue debugger default delete do else enum export extends
  false finally for function if import in instanceof let new null of return super switch this throw true try typeof
  var void while with yield`.split(/\s+/),
);

/** A longer expression is taken to end there, which keeps the time in proportion to the length of the code. */
export const LONGEST_EXPRESSION = 100;

export const isKeyword = (word: string) => KEYWORDS.has(word);

export const isName = (token?: Token): token is Token => token?.kind === 'word' && !KEYWORDS.has(token.text);

/** The text of `tokens[index]`, unless it is the name of a property, which is never a keyword. */
export const keywordAt = (tokens: Token[], index: number) =>
  isDot(tokens[index - 1]) ? '' : (tokens[index]?.text ?? '');

const joinsLines = ({ kind, text }: Token) => kind === 'sign' && !/^(\+\+|--|!|~)$/.test(text);

/** Whether a line break before `tokens[index]` may stand for a semicolon. */
export function followsLineBreak(tokens: Token[], index: number): boolean {
  const previous = tokens[index - 1];
  const token = tokens[index]!;
  return Boolean(previous) && token.startsLine && !joinsLines(token) && !joinsLines(previous!);
}

/** Whether `group.inside[index]` is sure to start a statement that depends on no `if` or `else`. */
export function startsStatement({ text, inside }: Token, index: number): boolean {
  const previous = inside[index - 1];
  if (text !== '{') return false;
  if (!previous || previous.text === ';' || previous.text === '{') return true;
  return followsLineBreak(inside, index) && !previous.isCondition && !KEYWORDS.has(previous.text);
}

/** The index after the block, the expression or the simple statement that begins at `from`. In doubt it is too early. */
export function endOfPhrase(tokens: Token[], from: number): number {
  const limit = Math.min(tokens.length, from + LONGEST_EXPRESSION);
  let openQuestions = 0;
  for (let index = from; index < limit; index++) {
    const { text } = tokens[index]!;
    if (index > from && followsLineBreak(tokens, index)) return index;
    if (text === '{') return index + 1;
    if (text === '?') openQuestions++;
    if (text === ':') openQuestions--;
    if (openQuestions < 0 || text === ';' || text === ',') return index;
  }
  return limit;
}

/** The index of the word `function` that belongs to the parameters at `index`. A method or an arrow has none. */
export function functionKeywordOf(tokens: Token[], index: number): number | undefined {
  let position = index - 1;
  if (isName(tokens[position])) position--;
  if (tokens[position]?.text === '*') position--;
  return keywordAt(tokens, position) === 'function' ? position : undefined;
}

/** Whether `tokens[index]` is the parameters of a function or a method, and the next token its body. */
export function isParameterList(tokens: Token[], index: number): boolean {
  const brackets = tokens[index];
  const body = tokens[index + 1];
  if (brackets?.text !== '(' || body?.text !== '{') return false;
  if (functionKeywordOf(tokens, index) !== undefined) return true;
  // A call can be followed by a brace too: on a new line, and in `class A extends mixIn(B) {}`.
  const mayBeCall =
    body.startsLine || tokens.slice(Math.max(index - 8, 0), index).some(({ text }) => text === 'extends');
  return !mayBeCall && !brackets.isCondition && keywordAt(tokens, index - 1) !== 'catch';
}

/** Whether `tokens[index]` is the body of a class, where a word may be a field's name and no variable. */
export function isClassBody(tokens: Token[], index: number): boolean {
  const before = tokens.slice(Math.max(index - 8, 0), index);
  return before.findLast(({ text }) => text === 'class' || text === '{')?.text === 'class';
}

/** Whether what stands before `tokens[index]` is called there. */
export const isCall = (tokens: Token[], index: number) =>
  tokens[index]?.text === '(' || (isDot(tokens[index]) && /^(call|apply)$/.test(tokens[index + 1]?.text ?? ''));

/** Properties, keys, labels and the names of functions are words too, but mention no variable. */
export function isVariable(tokens: Token[], index: number): boolean {
  const token = tokens[index];
  const previous = tokens[index - 1];
  const next = tokens[index + 1];
  if (!isName(token) || isDot(previous) || previous?.text === '#' || isParameterList(tokens, index + 1)) return false;
  if (/^(break|continue)$/.test(keywordAt(tokens, index - 1)) && !token.startsLine) return false;
  // Words such as `get` and `static` stand right before the name that they qualify.
  if (isName(next) && !next.startsLine) return false;
  const isFirst = !previous || previous.text === ';' || (previous.text === ',' && tokens[0]!.text !== 'case');
  return !(isFirst && next?.text === ':');
}
