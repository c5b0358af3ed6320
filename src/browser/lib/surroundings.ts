import { onPageEvent } from './page-events.js';
import { onAbort, type Signal } from './waiting.js';

/** After these, a rule such as `:checked`, `:target`, `:focus-within` or a media query may apply that did not before. */
const RESTYLING_EVENTS = ['change', 'hashchange', 'focusin', 'resize'];
/** These matter only when they come from an element that holds the one which is watched. */
const ANCESTOR_EVENTS = ['transitionend', 'animationend', 'pointerenter'];

/** The element that `element` is laid out in, which is not its parent where a shadow tree comes between. */
export const layoutParentOf = (element: Element): Element | undefined =>
  element.assignedSlot ?? element.parentElement ?? (element.getRootNode() as ShadowRoot).host;

/**
 * Calls `onChange` when the page may have hidden, shown or moved `element`. No observer reports a change of
 * `visibility`, so this watches for its causes: an ancestor's attributes, a new style sheet, and a few events.
 */
export function watchSurroundings(element: Element, signal: Signal, onChange: () => void): void {
  const ancestors = new Set<EventTarget | null>();
  const mutations = new MutationObserver(onChange);
  for (let next: Element | undefined = element; next; next = layoutParentOf(next)) {
    ancestors.add(next);
    mutations.observe(next, { attributes: true });
  }
  if (document.head) mutations.observe(document.head, { childList: true });
  onAbort(signal, () => mutations.disconnect());

  for (const type of RESTYLING_EVENTS) onPageEvent(type, signal, onChange);
  for (const type of ANCESTOR_EVENTS) {
    onPageEvent(type, signal, ({ target }) => {
      if (ancestors.has(target)) onChange();
    });
  }
}
