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
