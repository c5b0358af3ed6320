import { atMost, eventOn, onAbort, waitFor } from '../lib/waiting.js';

const STALLED_LOAD = 3000;

export async function domParsed(signal: AbortSignal): Promise<void> {
  if (document.readyState === 'loading') await eventOn(document, ['DOMContentLoaded'], signal);
}

/** Waits for the load event, unless something else on the page stalls it. */
export async function pageLoaded(signal: AbortSignal): Promise<void> {
  await domParsed(signal);
  if (document.readyState === 'complete') return;
  const [navigation] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
  const waited = performance.now() - (navigation?.domContentLoadedEventStart || performance.now());
  await atMost(STALLED_LOAD - waited, signal, eventOn(window, ['load'], signal));
}

/** Waits while the page is prerendered, or is Turbo's preview of one that is about to replace it. */
export async function pageIsShown(signal: AbortSignal): Promise<void> {
  if ((document as { prerendering?: boolean }).prerendering) await eventOn(document, ['prerenderingchange'], signal);
  while (document.documentElement.hasAttribute('data-turbo-preview')) await eventOn(document, ['turbo:render'], signal);
}

/** With the loader in the head, a slot is upgraded before the parser has reached its templates. */
export async function childrenParsed(slot: Element, signal: AbortSignal): Promise<void> {
  const isClosed = (node: Node | null): boolean => Boolean(node && node !== document.body && (node.nextSibling || isClosed(node.parentNode)));
  if (document.readyState !== 'loading' || isClosed(slot)) return;
  await waitFor(signal, (done, signal) => {
    const observer = new MutationObserver(() => isClosed(slot) && done());
    observer.observe(document, { childList: true, subtree: true });
    onAbort(signal, () => observer.disconnect());
    domParsed(signal).then(done);
  });
}
