import type { Page, Piece } from '../source/page.js';
import type { Range } from '../source/ranges.js';
import { isNote } from '../tags/gaps.js';
import type { Group } from '../tags/script.js';

const IS_A_START = /\b(Begin|Start|START|BEGIN|begin|start)s?\b/;
const IS_AN_END = /\b(End|END|end)s?\b/;

/**
 * Where a tag starts and ends, with its `<noscript>`, the empty box that it draws in, and the pair of comments that
 * its network puts around it. `isWanted` tells the boxes that the page's own code looks for.
 */
export function tagExtent(
  group: Group,
  { source, language }: Page,
  earliest: number,
  isWanted: (selector: string) => boolean,
): Range {
  let first: Piece = group.scripts[0]!.piece;
  let last: Piece = group.scripts.at(-1)!.piece;
  if (group.start < first.start || last.end < group.end || language === 'markdown')
    return { start: group.start, end: group.end };

  const code = source.slice(first.start, last.end);
  function isOwnBox({ name, attributes, start }: Piece): boolean {
    const id = attributes.get('id');
    const isNamed = Boolean(id) && code.includes(id!);
    return start >= earliest && !(id && isWanted(`#${id}`)) && (name === 'ins' || (name === 'div' && isNamed));
  }
  const isMark = (piece: Piece | undefined, kind: RegExp) =>
    piece?.name === '#comment' && isNote(piece.text) && kind.test(piece.text);

  while (first.previous && isOwnBox(first.previous)) first = first.previous;
  while (last.next?.name === 'noscript') last = last.next;
  // One comment alone may be half of a pair that a tool reads.
  const isMarked =
    isMark(first.previous, IS_A_START) && isMark(last.next, IS_AN_END) && first.previous!.start >= earliest;
  return isMarked ? { start: first.previous!.start, end: last.next!.end } : { start: first.start, end: last.end };
}
