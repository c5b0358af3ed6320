export interface Range {
  start: number;
  end: number;
}

/** Stands in for each character that is not the page's markup. It is white space to HTML, and rare in real files. */
export const MASK = '\f';

/** Overwrites ranges, which come in order, keeping every position and line. */
export function blankOut(text: string, ranges: Range[], filler = MASK): string {
  const parts = [];
  let copied = 0;
  for (const { start, end } of ranges) {
    if (start < copied) continue;
    parts.push(text.slice(copied, start));
    parts.push(text.slice(start, end).replace(/[^\r\n]+/g, (line) => filler.repeat(line.length)));
    copied = end;
  }
  return parts.join('') + text.slice(copied);
}

export const inOrder = (ranges: Range[]) => [...ranges].sort((a, b) => a.start - b.start);

export const rangeOf = (match: RegExpMatchArray): Range => ({
  start: match.index!,
  end: match.index! + match[0].length,
});

/** Matches a sticky or global pattern from `position`. */
export function matchAt(pattern: RegExp, text: string, position: number): RegExpExecArray | null {
  pattern.lastIndex = position;
  return pattern.exec(text);
}

/** The index of the last item that starts at or before `position`, or -1. The items are in order. */
export function indexAt<Item>(items: Item[], position: number, startOf: (item: Item) => number): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (startOf(items[middle]!) <= position) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

/** The one that holds `position`, of ranges that are in order and apart. */
export function rangeAt(ranges: Range[], position: number): Range | undefined {
  const range = ranges[indexAt(ranges, position, ({ start }) => start)];
  return range && position < range.end ? range : undefined;
}

/** Gives the line of a position, whichever line ends the text has. */
export function lineFinder(text: string): (position: number) => number {
  const starts = [0];
  for (const lineEnd of text.matchAll(/\r\n?|\n/g)) starts.push(rangeOf(lineEnd).end);
  return (position) => indexAt(starts, position, (start) => start) + 1;
}
