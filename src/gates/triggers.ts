import { sharedObserver } from '../lib/shared-observer.js';
import { eventOn, onAbort, waitFor } from '../lib/waiting.js';
import { pageLoaded } from './page-ready.js';

export type Trigger = 'load' | 'now' | 'idle' | 'visible' | 'interaction' | 'manual';

const LONGEST_IDLE_WAIT = 2000;
const INTERACTIONS = ['pointerdown', 'touchstart', 'click', 'keydown', 'wheel', 'scroll'];

const nearnessByMargin = new Map<string, ReturnType<typeof sharedObserver<IntersectionObserverEntry>>>();
const interactions = new EventTarget();
let hasInteracted = false;

/** Listens from the start, so that a slot added after the reader's first move need not wait for a second. */
export function noticeInteraction(): void {
  const listening = new AbortController();
  for (const type of INTERACTIONS) {
    addEventListener(type, () => {
      hasInteracted = true;
      listening.abort();
      interactions.dispatchEvent(new Event('first'));
      // A carousel that scrolls itself is not the reader.
    }, { capture: type !== 'scroll', passive: true, signal: listening.signal });
  }
}

function near(slot: Element, rootMargin: string, signal: AbortSignal): Promise<void> {
  // Without a root, the margin has no effect on a page that is itself in a frame.
  const observe = nearnessByMargin.get(rootMargin) ?? sharedObserver((report) => new IntersectionObserver(report, { root: document, rootMargin }));
  nearnessByMargin.set(rootMargin, observe);
  return waitFor(signal, (done, signal) => observe(slot, signal, ({ isIntersecting }) => isIntersecting && done()));
}

function idle(signal: AbortSignal): Promise<void> {
  return waitFor(signal, (done, signal) => {
    // Safari has no idle callback.
    const hasIdleCallback = 'requestIdleCallback' in globalThis;
    const handle = hasIdleCallback ? requestIdleCallback(done, { timeout: LONGEST_IDLE_WAIT }) : window.setTimeout(done, 200);
    onAbort(signal, () => (hasIdleCallback ? cancelIdleCallback : clearTimeout)(handle));
  });
}

/** Waits for the slot's `when`. Every trigger but `now` also waits for the page to load, so that no ad delays that. */
export async function triggered(slot: Element, when: Trigger, margin: string, signal: AbortSignal): Promise<void> {
  if (when === 'now') return;
  if (when === 'manual') return new Promise(() => {});
  await pageLoaded(signal);
  if (when === 'idle') await idle(signal);
  if (when === 'visible') await near(slot, margin, signal);
  if (when === 'interaction' && !hasInteracted) await eventOn(interactions, ['first'], signal);
}
