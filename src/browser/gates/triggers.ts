import { nextTask } from '../lib/next-task.js';
import { pagePart } from '../lib/page.js';
import { observePlace } from '../lib/stand-in.js';
import { delay, listen, onAbort, type Signal, span, waitFor } from '../lib/waiting.js';
import { type Setting, setting } from '../settings/settings.js';
import { pageLoaded } from './page-ready.js';

export type Trigger = Setting<'when'>;

// Safari has no idle callback, and a busy page may never get one.
const LONGEST_IDLE_WAIT = 1000;

const beforeInteraction = pagePart('before-interaction', () => span());

/** Listens from the start, so that a slot added after the reader's first move need not wait for a second. */
export function noticeInteraction(): void {
  const waiting = beforeInteraction();
  for (const type of ['pointerdown', 'touchstart', 'click', 'keydown', 'wheel']) {
    addEventListener(type, waiting.end, { capture: true, passive: true });
    onAbort(waiting, () => removeEventListener(type, waiting.end, { capture: true }));
  }
  // This one is not captured, since a carousel that scrolls itself is not the reader.
  listen(window, 'scroll', waiting, waiting.end);
}

/** The reader may have been quicker than the loader. Asking for the scroll position lays the page out, so it is asked late. */
const hasInteracted = () =>
  beforeInteraction().aborted || navigator.userActivation?.hasBeenActive || scrollY || scrollX;

async function interaction(signal: Signal): Promise<void> {
  if (hasInteracted()) return;
  await waitFor(signal, (done, signal) => {
    const waiting = span(beforeInteraction());
    onAbort(waiting, done);
    onAbort(signal, waiting.end);
  });
}

function idle(signal: Signal): Promise<void> {
  return delay(LONGEST_IDLE_WAIT, signal, new Promise((resolve) => window.requestIdleCallback?.(resolve)));
}

async function nearViewport(slot: Element, signal: Signal): Promise<void> {
  // Finding a slot's place may take a layout, so each slot has a task of its own for it.
  await nextTask();
  if (signal.aborted) return;
  await waitFor(signal, (done, signal) =>
    observePlace(slot, signal, (isNear) => isNear && done(), setting(slot, 'margin')),
  );
}

/** Waits for a slot's trigger. Every one but `now` also waits for the page to load, so that no ad delays that. */
export async function triggered(slot: Element, when: Trigger, signal: Signal): Promise<void> {
  if (when === 'now') return;
  // Only `load()` starts such a slot, and that begins a new run.
  if (when === 'manual') return new Promise(() => {});
  await pageLoaded();
  if (when === 'idle') await idle(signal);
  else if (when === 'interaction') await interaction(signal);
  else if (when === 'visible') await nearViewport(slot, signal);
}
