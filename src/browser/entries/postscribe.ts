import type { DeferredSlot } from '../slot/deferred-slot.js';

// postscribe uses the DOM as it is imported, which on a server would throw.
if (typeof document !== 'undefined') {
  // The add-on may arrive before the loader or after it.
  Promise.all([customElements.whenDefined('deferred-slot'), import('../writers/postscribe-writer.js')]).then(
    ([element, { postscribeWriter }]) => (element as typeof DeferredSlot).writers.set('postscribe', postscribeWriter),
  );
}
