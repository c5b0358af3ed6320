import { listen } from '../lib/waiting.js';
import { currentOwner } from '../writers/ownership/owner.js';

/** Hands focus back when a tag takes it by script or by `autofocus`. The reader can still move it there. */
export function keepFocusOut(content: HTMLElement, signal: AbortSignal): void {
  listen<FocusEvent>(content, 'focusin', signal, ({ target, relatedTarget }) => {
    const element = target as HTMLElement;
    // Autofocus happens only while nothing has focus, and needs no key or click.
    const isAutofocus = element.autofocus && !relatedTarget && !navigator.userActivation?.isActive;
    if (content.contains(relatedTarget as Node | null) || !(isAutofocus || currentOwner())) return;
    element.blur();
    (relatedTarget as HTMLElement | null)?.focus({ preventScroll: true });
  });
}
