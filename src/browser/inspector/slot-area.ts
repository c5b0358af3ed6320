import { containerOf, isBoxless } from '../lib/stand-in.js';

/** The boxes that `node` is laid out as. One with `display: contents` has those of its children. */
function boxesOf(node: Node): DOMRect[] {
  if (node instanceof Element) {
    return isBoxless(node) ? [...node.childNodes].flatMap(boxesOf) : [...node.getClientRects()];
  }
  const range = new Range();
  range.selectNode(node);
  return [...range.getClientRects()];
}

/** Where a slot is in the viewport. With no box of its own, it is where its parts are, or else its container. */
export function areaOf(slot: Element): DOMRect {
  if (!isBoxless(slot)) return slot.getBoundingClientRect();
  const boxes = [...slot.children].flatMap(boxesOf).filter(({ width, height }) => width && height);
  if (!boxes.length) return containerOf(slot).getBoundingClientRect();

  const left = Math.min(...boxes.map((box) => box.left));
  const top = Math.min(...boxes.map((box) => box.top));
  const right = Math.max(...boxes.map((box) => box.right));
  const bottom = Math.max(...boxes.map((box) => box.bottom));
  return new DOMRect(left, top, right - left, bottom - top);
}

export function scrollToSlot(slot: Element): void {
  const parts = isBoxless(slot) ? [...slot.querySelectorAll('*')] : [slot];
  const shown = parts.find((part) => !isBoxless(part) && part.getClientRects().length) ?? containerOf(slot);
  shown.scrollIntoView({ block: 'center' });
}
