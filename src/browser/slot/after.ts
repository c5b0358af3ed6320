import { domParsed } from '../gates/page-ready.js';
import { poll } from '../lib/poll.js';
import { onAbort, type Signal, waitFor } from '../lib/waiting.js';
import { setting, warnAbout } from '../settings/settings.js';
import { connectedSlots } from './connected-slots.js';
import { parkedSlots } from './outcome/clock.js';
import type { Slot } from './slot.js';

const awaited = new WeakMap<Slot, Slot[]>();

function previousSlot(slot: Slot): Slot[] {
  const slots = connectedSlots();
  const when = setting(slot, 'when');
  const previous = slots.slice(0, slots.indexOf(slot)).findLast((other) => setting(other, 'when') === when);
  return previous ? [previous] : [];
}

function waitsFor(slot: Slot, target: Slot): boolean {
  const reached = new Set([slot]);
  for (const other of reached) awaited.get(other)?.forEach((next) => reached.add(next));
  return reached.has(target);
}

const isPrevious = (name: string) => name.toLowerCase() === 'previous';

/** The slots that `names` stands for, less any that would close a circle of slots waiting for each other. */
function slotsToAwait(slot: Slot, names: string[], signal: Signal): Slot[] {
  const slots = names.flatMap((name) => {
    const found = isPrevious(name) ? previousSlot(slot) : connectedSlots().filter((other) => other.name === name);
    const free = found.filter((other) => !waitsFor(other, slot));
    const isUnknown = !found.length && !isPrevious(name);
    if (isUnknown || free.length < found.length) warnAbout(slot, `after="${name}" is unknown or makes a cycle`);
    return free;
  });
  awaited.set(slot, slots);
  onAbort(signal, () => awaited.delete(slot));
  return slots;
}

/** Waits until the slots that `names` stands for have settled, or can get no further until the reader sees them. */
export async function slotsSettled(slot: Slot, names: string[], signal: Signal): Promise<void> {
  // A named slot may stand further down the page.
  if (!names.every(isPrevious)) await domParsed(signal);
  const waits = slotsToAwait(slot, names, signal).map((other) =>
    waitFor(signal, (done, signal) => {
      other.settled.then(done);
      poll(signal, () => {
        if (parkedSlots.has(other)) done();
      });
    }),
  );
  await Promise.all(waits);
}
