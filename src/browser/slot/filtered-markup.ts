// WordPress's `autop`, and content filters like it, turn line ends into <br> and blank lines into paragraphs.

import { childrenNamed } from '../lib/children-named.js';

const PART = '[slot=placeholder],[slot=fallback]';
const ADDED_BY_FILTER = ':scope>br,:scope>p:not([slot]):is(:empty,:has(>template,>[slot]))';

const isPart = (element: Element) =>
  element.matches(PART) || (element instanceof HTMLTemplateElement && element.content.querySelector('xmp'));

/** Moves the slot's parts that `first` and its siblings begin with into it. Returns whether that was all of them. */
function reclaim(slot: Element, first: Node | null): boolean {
  let node = first;
  while (node) {
    const next = node.nextSibling;
    if (node instanceof Element) {
      if (isPart(node)) slot.append(node);
      else if (!node.matches('p,br') || !reclaim(slot, node.firstChild)) return false;
    } else if (node instanceof Text && node.data.trim()) {
      return false;
    }
    node = next;
  }
  return true;
}

/** Gives a slot the children that its author wrote. */
export function undoParagraphs(slot: Element): void {
  if (childrenNamed(slot, 'br').length || childrenNamed(slot, 'p').length) {
    for (const added of slot.querySelectorAll(ADDED_BY_FILTER)) {
      added.replaceWith(...added.querySelectorAll(':scope>:not(br)'));
    }
  }
  // The end of a paragraph also ends a slot that began in it, which leaves the rest of its parts behind it.
  const parent = slot.parentElement;
  if (parent?.localName === 'p' && !slot.nextElementSibling) reclaim(slot, parent.nextSibling);
}
