import type { Range } from './source/ranges.js';

const CONTEXT = 3;

const linesOf = (text: string) => text.split(/(?<=\n)/);
const marked = (sign: string, line?: string) =>
  line === undefined ? '' : sign + (line.endsWith('\n') ? line : `${line}\n\\ No newline at end of file\n`);

/** Pairs each new line with the old one that it was, if any. Migration only adds to lines, and adds blank ones. */
function pairLines(old: string[], changed: string[]): { was?: string; line: string; oldBefore: number }[] {
  const isBlank = (line = 'none') => !line.trim();
  let oldBefore = 0;
  return changed.map((line, index) => {
    const isAdded = changed.length - index > old.length - oldBefore && isBlank(line) && !isBlank(old[oldBefore]);
    const pair = { was: isAdded ? undefined : old[oldBefore], line, oldBefore };
    if (pair.was !== undefined) oldBefore += 1;
    return pair;
  });
}

/**
 * The hunks of a unified diff. The texts are compared line for line, in linear time: a general diff takes time that
 * grows with the square of the number of changes.
 */
export function diffHunks(before: string, after: string): string {
  const pairs = pairLines(linesOf(before), linesOf(after));
  const ranges: Range[] = [];
  pairs.forEach(({ was, line }, index) => {
    if (line === was) return;
    const last = ranges.at(-1);
    const end = Math.min(pairs.length, index + 1 + CONTEXT);
    if (last && index - CONTEXT <= last.end) last.end = end;
    else ranges.push({ start: Math.max(0, index - CONTEXT), end });
  });

  return ranges
    .map(({ start, end }) => {
      const hunk = pairs.slice(start, end);
      const body = hunk.map(({ was, line }) =>
        line === was ? marked(' ', line) : marked('-', was) + marked('+', line),
      );
      const oldCount = hunk.filter(({ was }) => was !== undefined).length;
      return `@@ -${hunk[0]!.oldBefore + 1},${oldCount} +${start + 1},${end - start} @@\n${body.join('')}`;
    })
    .join('');
}
