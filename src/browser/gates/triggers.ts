import { observePlace } from '../lib/stand-in.js';
import { delay, listen, onAbort, type Signal, span, waitFor } from '../lib/waiting.js';
import type { Setting } from '../settings/settings.js';
import { pageLoaded } from './page-ready.js';

// Safari has no idle callback, and a busy page may never get one.
const LONGEST_IDLE_WAIT = 1000;

const beforeInteraction = span();

/** Listens from the start, so that a slot added after the reader's first move need not wait for a second. */
export function noticeInteraction(): void {
  const { end } = beforeInteraction;
  listen(window, 'pointerdown touchstart click keydown wheel', beforeInteraction, end, true);
  // Not captured, since a carousel that scrolls itself is not the reader.
  listen(window, 'scroll', beforeInteraction, end);
  // The reader may have been quicker than the loader.
  if (navigator.userActivation?.hasBeenActive || scrollY || scrollX) end();
}

/** Waits for the slot's `when`. Every trigger but `now` also waits for the page to load, so that no ad delays that. */
export async function triggered(
  slot: Element,
  when: Setting<'when'>,
  rootMargin: string,
  signal: Signal,
): Promise<void> {
  if (when === 'now') return;
  await pageLoaded();
  if (when === 'load') return;
  // For `manual` this wait never ends.
  await waitFor(signal, (done, signal) => {
    if (when === 'idle')
      delay(LONGEST_IDLE_WAIT, signal, new Promise((idle) => window.requestIdleCallback?.(idle))).then(done);
    if (when === 'interaction') {
      const waiting = span(beforeInteraction);
      onAbort(waiting, done);
      onAbort(signal, waiting.end);
    }
    if (when === 'visible') {
      const onNearness = (isNear: boolean) => {
        if (isNear) done();
      };

      observePlace(slot, signal, onNearness, rootMargin);
    }
  });
}
