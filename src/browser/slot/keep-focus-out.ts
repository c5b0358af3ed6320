import { currentOwner } from '../engine/owner.js';
import { listen, type Signal } from '../lib/waiting.js';

/** Hands focus back when a tag takes it by script or by `autofocus`. The reader can still move it there. */
export function keepFocusOut(content: HTMLElement, signal: Signal): void {
  listen<FocusEvent>(content, 'focusin', signal, ({ target, relatedTarget }) => {
    const element = target as HTMLElement;
    const isAutofocus = element.autofocus && !navigator.userActivation?.isActive;
    if (content.contains(relatedTarget as Node | null) || !(isAutofocus || currentOwner())) return;
    // A browser heeds `autofocus` once, so the next focus on this element is the reader's, and must stay.
    element.autofocus = false;
    element.blur();
    (relatedTarget as HTMLElement | null)?.focus({ preventScroll: true });
  });
}
