import type { Range } from '../source/ranges.js';

/** Replaces a stretch of the source, or adds text where the stretch is empty. */
export interface Edit {
  range: Range;
  text: string;
}

export const insertAt = (position: number, text: string): Edit => ({ range: [position, position], text });

/** Insertions at one position go in as they are listed. */
export function applyEdits(source: string, edits: Edit[]): string {
  const parts = [];
  let copied = 0;
  for (const { range, text } of [...edits].sort((a, b) => a.range[0] - b.range[0] || a.range[1] - b.range[1])) {
    parts.push(source.slice(copied, range[0]), text);
    copied = range[1];
  }
  return parts.join('') + source.slice(copied);
}
