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
 * Listens for a window's uncaught errors, until the returned function is called. Jest replaces the window's own
 * `addEventListener`, and lets a test with an uncaught error pass if it has seen an `error` listener go through that.
 */
export function onUncaught(view: typeof window, listener: (event: ErrorEvent) => void): () => void {
  const methods = view instanceof view.EventTarget ? view.EventTarget.prototype : view;
  methods.addEventListener.call(view, 'error', listener as EventListener);
  return () => methods.removeEventListener.call(view, 'error', listener as EventListener);
}
