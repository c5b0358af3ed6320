import { observeViewport } from './observe.js';
import { poll } from './poll.js';
import { type Signal, span } from './waiting.js';

export const isBoxless = (element: Element) => getComputedStyle(element).display === 'contents';

export const isVisible = (element: Element) =>
  !isBoxless(element) && element.getClientRects().length > 0 && getComputedStyle(element).visibility === 'visible';

/** The nearest element around `element` that has a box. */
export function containerOf(element: Element): Element {
  const parent = element.parentElement ?? (element.getRootNode() as ShadowRoot).host;
  return parent && isBoxless(parent) ? containerOf(parent) : (parent ?? element);
}

function nextVisible({ nextElementSibling: next }: Element): Element | null {
  return next && !isVisible(next) ? nextVisible(next) : next;
}

/**
 * An element that is where `slot` is, for observers, which cannot watch one that has no box. Where the slot holds none,
 * an empty marker in its shadow root serves, or else the item that follows, which stands where the ad will.
 */
export function standInFor(slot: Element): Element {
  if (!isBoxless(slot)) return slot;
  const container = containerOf(slot);
  let standIn = [...slot.querySelectorAll('*')].find(isVisible);
  // There even an empty item would move the others.
  if (/flex|grid/.test(getComputedStyle(container).display)) standIn ??= nextVisible(slot) ?? container;
  const marker = slot.shadowRoot!.firstChild as HTMLElement;
  marker.hidden = Boolean(standIn);
  return standIn ?? marker;
}

/** Tells `listener` whether `slot` intersects. What stands in for a slot can change, so it is looked up afresh. */
export function observePlace(
  slot: Element,
  signal: Signal,
  listener: (isIntersecting: boolean) => void,
  margin?: string,
): void {
  let target: Element | undefined;
  let watching = span();
  function follow(): void {
    const standIn = standInFor(slot);
    if (standIn === target) return;
    target = standIn;
    watching.end();
    watching = span(signal);
    observeViewport(standIn, watching, ({ isIntersecting }) => listener(isIntersecting), margin);
  }
  follow();
  if (target !== slot) poll(signal, follow);
}
