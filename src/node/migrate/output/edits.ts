import type { Range } from '../source/ranges.js';

/** Replaces a stretch of the source, or adds text where the stretch is empty. */
export interface Edit {
  range: Range;
  text: string;
}

export const insertAt = (position: number, text: string): Edit => ({ range: { start: position, end: position }, text });

/** Insertions at one position go in as they are listed. */
export function applyEdits(source: string, edits: Edit[]): string {
  const parts = [];
  let copied = 0;
  for (const { range, text } of [...edits].sort((a, b) => a.range.start - b.range.start || a.range.end - b.range.end)) {
    parts.push(source.slice(copied, range.start), text);
    copied = range.end;
  }
  return parts.join('') + source.slice(copied);
}
