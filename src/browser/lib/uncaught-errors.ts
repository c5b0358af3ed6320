/** Reports `error` as though nothing had caught it, and returns. */
export function reportUncaught(error: unknown, doc: Document): void {
  const view = doc.defaultView ?? window;
  if (view.reportError) return view.reportError(error);

  // jsdom, in which people test their pages, has no `reportError`. It reports what a listener throws in the same way.
  const node = view.document.createComment('');
  node.addEventListener('report', () => {
    throw error;
  });
  node.dispatchEvent(new view.Event('report'));
}

/**
 * Listens for a window's uncaught errors, until the returned function is called. Jest and Vitest replace the window's own
 * `addEventListener`, and let a test with an uncaught error pass if they have seen an `error` listener go through that.
 */
export function onUncaught(view: typeof window, listener: (event: ErrorEvent) => void): () => void {
  // Vitest's window is a copy of jsdom's, and only the document's original getter still gives the real one.
  const real = Reflect.get(view.Document.prototype, 'defaultView', view.document) ?? view;
  const methods = real instanceof real.EventTarget ? real.EventTarget.prototype : real;
  methods.addEventListener.call(real, 'error', listener as EventListener);
  return () => methods.removeEventListener.call(real, 'error', listener as EventListener);
}
