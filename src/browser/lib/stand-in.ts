import { afterThisTask } from './next-task.js';
import { observeSize, observeViewport } from './observe.js';
import { layoutParentOf, watchSurroundings } from './surroundings.js';
import { onAbort, type Signal, span } from './waiting.js';

export const isBoxless = (element: Element) => getComputedStyle(element).display === 'contents';

export function isVisible(element: Element): boolean {
  const { display, visibility } = getComputedStyle(element);
  return display !== 'contents' && visibility === 'visible' && element.getClientRects().length > 0;
}

/** The nearest element around `element` that has a box. */
export function containerOf(element: Element): Element {
  const parent = layoutParentOf(element);
  return parent && isBoxless(parent) ? containerOf(parent) : (parent ?? element);
}

function nextVisible({ nextElementSibling: next }: Element): Element | null {
  return next && !isVisible(next) ? nextVisible(next) : next;
}

/** Whether even an empty item in `container` would move the others. */
function spacesItems(container: Element): boolean {
  const { display, gap, justifyContent } = getComputedStyle(container);
  return display.includes('grid') || (display.includes('flex') && (gap !== 'normal' || justifyContent !== 'normal'));
}

/**
 * An element that is where `slot` is, for observers, which cannot watch one that has no box. Where the slot holds none,
 * an empty marker in its shadow root serves, or else the item that follows, which stands where the ad will.
 */
export function standInFor(slot: Element): Element {
  if (!isBoxless(slot)) return slot;
  const container = containerOf(slot);
  let standIn = [...slot.querySelectorAll('*')].find(isVisible);
  if (spacesItems(container)) standIn ??= nextVisible(slot) ?? container;
  const marker = slot.shadowRoot!.firstElementChild!;
  marker.toggleAttribute('hidden', Boolean(standIn));
  return standIn ?? marker;
}

/** Calls `onChange` when another element may have to stand in for a slot that has no box. */
function watchForNewStandIn(slot: Element, signal: Signal, onChange: () => void): void {
  const container = containerOf(slot);
  const mutations = new MutationObserver(onChange);
  mutations.observe(slot, { childList: true, subtree: true });
  if (slot.parentNode) mutations.observe(slot.parentNode, { childList: true });
  onAbort(signal, () => mutations.disconnect());
  observeSize(container, signal, onChange);
  watchSurroundings(slot, signal, onChange);
}

/** Tells `listener` whether `slot` intersects the viewport, or the `margin` round it. */
export function observePlace(
  slot: Element,
  signal: Signal,
  listener: (isIntersecting: boolean) => void,
  margin?: string,
): void {
  let target: Element | undefined;
  let watching = span();
  let isFollowDue = false;

  function follow(): void {
    const standIn = standInFor(slot);
    if (standIn === target) return;
    target = standIn;
    watching.end();
    watching = span(signal);
    observeViewport(standIn, watching, ({ isIntersecting }) => listener(isIntersecting), margin);
    if (standIn !== slot) observeSize(standIn, watching, followSoon);
  }

  /** It waits for a task of its own, since a change of layout inside a resize callback is reported as an error. */
  async function followSoon(): Promise<void> {
    if (isFollowDue) return;
    isFollowDue = true;
    await afterThisTask();
    isFollowDue = false;
    if (!signal.aborted) follow();
  }

  follow();
  if (target !== slot) watchForNewStandIn(slot, signal, followSoon);
}
