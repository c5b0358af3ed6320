import { type Trigger, triggered } from '../../gates/triggers.js';
import { afterThisTask } from '../../lib/next-task.js';
import { pagePart } from '../../lib/page.js';
import { onAbort, type Signal, span, waitFor } from '../../lib/waiting.js';
import { headSlots, isHeadSlot, serveStrayTemplates } from './head-slots.js';

const beforeBodyStarts = pagePart('before-body-starts', () => span());

async function letHeadStart(): Promise<void> {
  if (!beforeBodyStarts().aborted) serveStrayTemplates();
  beforeBodyStarts().end();
  if (!headSlots().length) return;
  // A slot that has only just been made takes one task to come to its trigger, and asks for its start in the next.
  await afterThisTask();
  await afterThisTask();
}

/**
 * Waits for a slot's trigger, such that the tags in the head start ahead of the body's, which may need them.
 * One that waits only for the page starts as soon as any slot of the body does.
 */
export async function triggeredInOrder(slot: Element, when: Trigger, signal: Signal): Promise<void> {
  if (!isHeadSlot(slot)) {
    await triggered(slot, when, signal);
    if (!signal.aborted) await letHeadStart();
    return;
  }
  if (when === 'interaction' || when === 'manual') return triggered(slot, when, signal);
  await waitFor(signal, (done) => {
    onAbort(beforeBodyStarts(), done);
    // Nothing in the head ever comes into view.
    triggered(slot, when === 'visible' ? 'load' : when, signal).then(done);
  });
}
