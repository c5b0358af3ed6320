import { nextTask } from '../lib/next-task.js';
import { delay, listen, type Signal, waitFor } from '../lib/waiting.js';
import { setting } from '../settings/settings.js';
import { emit } from './events.js';
import { viewableInAll, viewableWithoutBreak } from './outcome/viewability.js';
import type { Slot } from './slot.js';

const VIEWABLE_TIME = 1000;
// No event tells the page when the focus goes from one frame to another, or goes with an element that is removed.
const FOCUS_RECHECK = 5000;

async function focusLeft(slot: Element, signal: Signal): Promise<void> {
  while (slot.matches(':focus-within')) {
    await waitFor(signal, (done, signal) => {
      listen(window, 'focusout focus', signal, done);
      delay(FOCUS_RECHECK, signal).then(done);
    });
    // During `focusout` the focus is nowhere, even if it is on its way to another part of the ad.
    await nextTask();
  }
}

async function refreshAfter(slot: Slot, ms: number, signal: Signal): Promise<void> {
  await viewableInAll(slot, ms, signal);
  // An ad that the reader is using stays.
  await focusLeft(slot, signal);
  if (!signal.aborted) slot.reload();
}

/** Tells when a slot that has an outcome becomes viewable, and refreshes it, unless `signal` is aborted first. */
export function followOutcome(slot: Slot, signal: Signal): void {
  if (slot.state === 'filled')
    viewableWithoutBreak(slot, VIEWABLE_TIME, signal).then(() => emit(slot, 'slot-viewable'));
  const refresh = setting(slot, 'refresh');
  if (refresh) refreshAfter(slot, refresh, signal);
}
