// Chromium starts the message of a syntax error with the DOM call that ran the script. Inline there is no such call,
// and a tag's error handler would report a message that the same tag never gave before.

import { currentOwner } from '../engine/owner.js';
import { onUncaught } from '../lib/uncaught-errors.js';

const PREFIX = /Failed to set the 'textContent' property on '\w+': /;

/** A listener that the page added before the loader came has heard the error already. */
export function tidySyntaxErrors(doc: Document, view: typeof window): void {
  onUncaught(view, (event) => {
    if (!PREFIX.test(event.message) || event.error?.name !== 'SyntaxError' || !currentOwner(doc)) return;
    Object.defineProperty(event, 'message', { value: event.message.replace(PREFIX, '') });
    event.error.message = event.error.message.replace(PREFIX, '');

    // This handler is given the message by the browser, and not by way of the event.
    const handler = view.onerror;
    if (!handler) return;
    const tidyHandler: OnErrorEventHandler = (message, ...rest) =>
      handler.call(view, String(message).replace(PREFIX, ''), ...rest);
    view.onerror = tidyHandler;
    queueMicrotask(() => {
      if (view.onerror === tidyHandler) view.onerror = handler;
    });
  });
}
