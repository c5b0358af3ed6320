import { sharedObserver, type Observe } from '../lib/shared-observer.js';
import { delay, listen, span, waitFor } from '../lib/waiting.js';
import { pageLoaded } from './page-ready.js';

export type Trigger = 'load' | 'now' | 'idle' | 'visible' | 'interaction' | 'manual';

// Safari has no idle callback, and a busy page may never get one.
const LONGEST_IDLE_WAIT = 1000;

const nearnessByMargin: Record<string, Observe<IntersectionObserverEntry>> = {};
const beforeInteraction = span();

/** Listens from the start, so that a slot added after the reader's first move need not wait for a second. */
export function noticeInteraction(): void {
  const { signal, end } = beforeInteraction;
  for (const type of ['pointerdown', 'touchstart', 'click', 'keydown', 'wheel', 'scroll']) {
    // A carousel that scrolls itself is not the reader.
    addEventListener(type, end, { signal, capture: type !== 'scroll' });
  }
}

/** Waits for the slot's `when`. Every trigger but `now` also waits for the page to load, so that no ad delays that. */
export async function triggered(slot: Element, when: Trigger, rootMargin: string, signal: AbortSignal): Promise<void> {
  if (when === 'now') return;
  await pageLoaded(signal);
  await waitFor(signal, (done, signal) => {
    if (when === 'load' || (when === 'interaction' && beforeInteraction.signal.aborted)) done();
    if (when === 'idle') delay(LONGEST_IDLE_WAIT, signal, new Promise((idle) => window.requestIdleCallback?.(idle))).then(done);
    if (when === 'interaction') listen(beforeInteraction.signal, 'abort', signal, done);
    if (when === 'visible') {
      // Without a root, the margin has no effect on a page that is itself in a frame.
      nearnessByMargin[rootMargin] ??= sharedObserver('IntersectionObserver', { root: document, rootMargin });
      nearnessByMargin[rootMargin](slot, signal, ({ isIntersecting }) => isIntersecting && done());
    }
  });
}
