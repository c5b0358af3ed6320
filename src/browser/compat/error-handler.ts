import { currentOwner } from '../engine/owner.js';
import type { RunningTag } from '../engine/tag.js';
import { sharedState } from '../lib/shared-state.js';
import { onAbort, type Signal } from '../lib/waiting.js';
import { interceptProperty } from '../patches/intercept.js';

/** The page's own `onerror` for each call that is running in one window. */
type PageHandlers = Map<RunningTag, OnErrorEventHandler>;

function pageHandlersIn(doc: Document, view: Window): PageHandlers {
  return sharedState(doc, 'error-handlers', () => {
    const handlers: PageHandlers = new Map();
    interceptProperty<OnErrorEventHandler>(
      view,
      'onerror',
      (handler) => handler,
      (handler) => {
        const tag = currentOwner(doc);
        // A handler that the page sets while a call waits is the one that it gets back.
        if (!tag || !handlers.has(tag)) for (const call of handlers.keys()) handlers.set(call, handler);
        return false;
      },
    );
    return handlers;
  });
}

/** Lets `tag` replace `window.onerror` until `call` ends, as postscribe does. Old tags silence all errors that way. */
export function lendErrorHandler(tag: RunningTag, view: Window, call: Signal): void {
  const handlers = pageHandlersIn(tag.document, view);
  handlers.set(tag, view.onerror);
  onAbort(call, () => {
    const handler = handlers.get(tag) ?? null;
    handlers.delete(tag);
    if (view.onerror !== handler) view.onerror = handler;
  });
}
