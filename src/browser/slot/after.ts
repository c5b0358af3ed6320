import { domParsed } from '../gates/page-ready.js';
import { nextTask } from '../lib/next-task.js';
import { pagePart } from '../lib/page.js';
import { onAbort, type Signal, waitFor } from '../lib/waiting.js';
import { setting, warnAbout } from '../settings/settings.js';
import { connectedSlots } from './connected-slots.js';
import { untilParked } from './outcome/parked.js';
import type { Slot } from './slot.js';

const awaitedSlots = pagePart('awaited-slots', () => new WeakMap<Slot, Slot[]>());

const isPrevious = (name: string) => name.toLowerCase() === 'previous';

function previousSlot(slot: Slot): Slot[] {
  const slots = connectedSlots();
  const when = setting(slot, 'when');
  const previous = slots.slice(0, slots.indexOf(slot)).findLast((other) => setting(other, 'when') === when);
  return previous ? [previous] : [];
}

function namedSlots(slot: Slot, name: string): Slot[] {
  const found = connectedSlots().filter((other) => other.name === name);
  if (!found.length)
    warnAbout(slot, `after="${name}" names no slot, so there is no wait. Give that name to the slot to wait for.`);
  return found;
}

function waitsFor(slot: Slot, target: Slot): boolean {
  const reached = new Set([slot]);
  for (const other of reached) for (const next of awaitedSlots().get(other) ?? []) reached.add(next);
  return reached.has(target);
}

/** The slots that `names` stands for, less any that would close a circle of slots waiting for each other. */
function slotsToAwait(slot: Slot, names: string[], signal: Signal): Slot[] {
  const slots = names.flatMap((name) => {
    const found = isPrevious(name) ? previousSlot(slot) : namedSlots(slot, name);
    const free = found.filter((other) => !waitsFor(other, slot));
    if (free.length < found.length)
      warnAbout(slot, `after="${name}" makes a cycle, so there is no wait. Take \`after\` off one of these slots.`);
    return free;
  });
  awaitedSlots().set(slot, slots);
  onAbort(signal, () => awaitedSlots().delete(slot));
  return slots;
}

/** Waits until the slots that `names` stands for have settled, or can get no further until the reader sees them. */
export async function slotsSettled(slot: Slot, names: string[], signal: Signal): Promise<void> {
  // A named slot may stand further down the page.
  if (!names.every(isPrevious)) await domParsed();
  // Each slot looks through all the others, so it does that in a task of its own.
  await nextTask();
  if (signal.aborted) return;
  const waits = slotsToAwait(slot, names, signal).map((other) =>
    waitFor(signal, (done, signal) => {
      other.settled.then(done);
      untilParked(other, signal).then(done);
    }),
  );
  await Promise.all(waits);
}
