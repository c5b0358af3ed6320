import { observeViewport, VIEWABLE_SHARE } from '../lib/viewport.js';
import { childController, delay, eventOn, waitFor } from '../lib/waiting.js';

const LARGE_AD = 242_500;
const VIEWABLE_TIME = 1000;

/** Calls `onViewable` each time enough of the slot comes into view in a visible tab, with a signal that ends with that. */
function whileViewable(slot: Element, adArea: () => number, signal: AbortSignal, onViewable: (signal: AbortSignal) => void): void {
  let inView = false;
  let spell: AbortController | undefined;

  function update(): void {
    if (!inView || document.hidden) spell?.abort();
    else if (!spell || spell.signal.aborted) onViewable((spell = childController(signal)).signal);
  }
  observeViewport(slot, signal, ({ intersectionRatio, boundingClientRect }) => {
    inView = boundingClientRect.height > 0 && intersectionRatio >= VIEWABLE_SHARE[adArea() >= LARGE_AD ? 'large' : 'normal'];
    update();
  });
  document.addEventListener('visibilitychange', update, { signal });
}

/** Waits for one continuous second in view. */
export function becomesViewable(slot: Element, adArea: () => number, signal: AbortSignal): Promise<void> {
  return waitFor(signal, (done, signal) => whileViewable(slot, adArea, signal, (spell) => delay(VIEWABLE_TIME, spell).then(done)));
}

/** Waits until the slot has been viewable for `ms` in all, and the reader is not using the ad. */
export async function refreshIsDue(slot: Element, adArea: () => number, ms: number, signal: AbortSignal): Promise<void> {
  await waitFor(signal, (done, signal) =>
    whileViewable(slot, adArea, signal, (spell) => {
      const start = performance.now();
      spell.addEventListener('abort', () => (ms -= performance.now() - start));
      delay(ms, spell).then(done);
    }),
  );
  while (slot.matches(':focus-within')) {
    await eventOn(slot, ['focusout'], signal);
    await delay(0, signal);
  }
}
