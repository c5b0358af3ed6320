import { afterThisTask } from '../../lib/next-task.js';
import { pagePart } from '../../lib/page.js';
import { onAbort, type Signal, span, waitFor } from '../../lib/waiting.js';
import type { Setting } from '../../settings/settings.js';
import { headSlots, isHeadSlot } from './head-slots.js';

type Trigger = Setting<'when'>;

const beforeBodyStarts = pagePart('before-body-starts', () => span());

/**
 * Waits for a slot's trigger, such that the tags in the head start ahead of the body's, which may need them.
 * One that waits only for the page starts as soon as any slot of the body does.
 */
export async function inHeadOrder(
  slot: Element,
  when: Trigger,
  signal: Signal,
  triggered: (when: Trigger) => Promise<void>,
): Promise<void> {
  if (!isHeadSlot(slot)) {
    await triggered(when);
    if (signal.aborted) return;
    beforeBodyStarts().end();
    if (headSlots().length) await afterThisTask();
    return;
  }
  if (when === 'interaction' || when === 'manual') return triggered(when);
  await waitFor(signal, (done) => {
    onAbort(beforeBodyStarts(), done);
    // Nothing in the head ever comes into view.
    triggered(when === 'visible' ? 'load' : when).then(done);
  });
}
