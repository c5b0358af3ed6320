import type { DeferredSlot } from '../slot/deferred-slot.js';
import { postscribeWriter } from '../writers/postscribe-writer.js';

// The add-on may arrive before the loader or after it.
if (typeof document !== 'undefined') {
  customElements.whenDefined('deferred-slot').then((element) => (element as typeof DeferredSlot).writers.set('postscribe', postscribeWriter));
}
