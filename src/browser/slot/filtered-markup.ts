// WordPress's `autop`, and content filters like it, turn line ends into <br> and blank lines into paragraphs.

const PART = '[slot=placeholder],[slot=fallback]';

const isPart = (element: Element) =>
  element.matches(PART) || (element as HTMLTemplateElement).content?.querySelector?.('xmp');

/** Moves the parts that `first` and its siblings begin with into the slot. Returns whether that was all of them. */
function reclaim(slot: Element, first: Element | null): boolean {
  let element = first;
  while (element) {
    const next = element.nextElementSibling;
    if (isPart(element)) slot.append(element);
    else if (!element.matches('p,br') || !reclaim(slot, element.firstElementChild)) return false;
    element = next;
  }
  return true;
}

/** Gives a slot the children that its author wrote. */
export function undoParagraphs(slot: Element): void {
  for (const added of slot.querySelectorAll(':scope>br,:scope>p:not([slot]):is(:empty,:has(>template,>[slot]))')) {
    added.replaceWith(...added.querySelectorAll(':scope>:not(br)'));
  }
  // The end of a paragraph also ends a slot that began in it, which leaves the rest of its parts behind it.
  if (slot.matches('p>:last-child')) reclaim(slot, slot.parentElement!.nextElementSibling);
}
