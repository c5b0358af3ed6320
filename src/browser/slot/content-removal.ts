import { currentOwner } from '../engine/owner.js';
import { CONTENT } from '../lib/content.js';
import { listen, type Signal } from '../lib/waiting.js';

const REMOVED = 'deferred-removal';

/**
 * Defines the element that holds a tag's output. Only a custom element hears of its removal while the code that removes
 * it is still running, which is what tells the page's doing from the ad's own.
 */
export function defineContent(): void {
  if (customElements.get(CONTENT)) return;
  customElements.define(
    CONTENT,
    class extends HTMLElement {
      disconnectedCallback() {
        // An ad may close itself: from its own code, on a click in it, or on a message from its frame.
        const event = window.event as MessageEvent | undefined;
        const isByAd = currentOwner() || event?.source || event?.composedPath().includes(this);
        if (!isByAd) queueMicrotask(() => this.dispatchEvent(new Event(REMOVED)));
      }
    },
  );
}

/** Calls `listener` once the page's code that took `content` out of the document has returned. */
export function onRemovalByPage(content: Element, signal: Signal, listener: () => void): void {
  listen(content, REMOVED, signal, listener);
}
