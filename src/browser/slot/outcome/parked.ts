import { pagePart } from '../../lib/page.js';
import { onAbort, type Signal, waitFor } from '../../lib/waiting.js';

/** A slot is parked while its tag may be waiting to be seen before it draws. Its deadline stands still meanwhile. */
const parking = pagePart('parking', () => ({
  parked: new WeakSet<Element>(),
  listeners: new WeakMap<Element, Set<() => void>>(),
}));

export function setParked(slot: Element, { isParked }: { isParked: boolean }): void {
  const { parked, listeners } = parking();
  if (!isParked) {
    parked.delete(slot);
    return;
  }
  parked.add(slot);
  listeners.get(slot)?.forEach((listener) => listener());
}

/** Resolves when `slot` is parked, or at once if it is so now. */
export function untilParked(slot: Element, signal: Signal): Promise<void> {
  return waitFor(signal, (done, signal) => {
    const { parked, listeners } = parking();
    if (parked.has(slot)) return done();
    const waiting = listeners.get(slot) ?? new Set();
    listeners.set(slot, waiting.add(done));
    onAbort(signal, () => waiting.delete(done));
  });
}
