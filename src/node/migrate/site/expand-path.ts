import { lstat } from 'node:fs/promises';
import { join, parse, sep } from 'node:path';
import { entriesOf, toBytes } from './file-names.js';

/** Node puts U+FFFD in an argument where it is not UTF-8, so that character stands for bytes which have to be found. */
const WILDCARD = /[*?[{\uFFFD]/;
const TOKEN = /\[[^\]]+\]|\{[^{}]*\}|[^]/gu;

const exists = (path: string) =>
  lstat(toBytes(path)).then(
    () => true,
    () => false,
  );

function sourceOf(pattern: string): string {
  return pattern.replace(TOKEN, (token) => {
    if (token === '*') return '.*';
    if (token === '?') return '.';
    if (/^\[./.test(token)) return token.replace(/^\[!/, '[^').replaceAll('\\', '\\\\');
    if (/^\{./.test(token)) return `(?:${token.slice(1, -1).split(',').map(sourceOf).join('|')})`;
    return token.replace(/[$()+.[\\\]^{|}]/, '\\$&');
  });
}

async function matchesIn(folder: string, [part, ...rest]: string[]): Promise<string[]> {
  if (part === undefined) return (await exists(folder)) ? [folder] : [];
  if (!WILDCARD.test(part)) return matchesIn(join(folder, part), rest);

  const pattern = new RegExp(`^${sourceOf(part)}$`, 'su');
  const matches = part === '**' && rest.length ? await matchesIn(folder, rest) : [];
  for (const { name, kind } of await entriesOf(folder).catch(() => [])) {
    if (name.startsWith('.') && !part.startsWith('.')) continue;
    if (part === '**' && rest.length) {
      if (kind === 'folder' && name !== 'node_modules')
        matches.push(...(await matchesIn(join(folder, name), [part, ...rest])));
    } else if (pattern.test(toBytes(name).toString())) {
      matches.push(...(await matchesIn(join(folder, name), rest)));
    }
  }
  return matches;
}

/**
 * The files that an argument names. A pattern arrives as it was typed on Windows, and wherever it is quoted.
 * An argument that matches nothing is given back, to be reported as missing.
 */
export async function expandPath(path: string): Promise<string[]> {
  if (!WILDCARD.test(path) || (await exists(path))) return [path];
  const { root } = parse(path);
  const matches = await matchesIn(root || '.', path.slice(root.length).split(sep === '/' ? '/' : /[\\/]/));
  return matches.length ? matches : [path];
}
