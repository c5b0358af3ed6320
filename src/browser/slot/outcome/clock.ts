import type { Appearance } from '../../engine/appearance.js';
import type { Progress } from '../../engine/progress.js';
import { poll } from '../../lib/poll.js';
import { observePlace } from '../../lib/stand-in.js';
import { onAbort, type Signal } from '../../lib/waiting.js';
import type { Reading } from './judge.js';
import { setParked } from './parked.js';

/** The slots whose tag may be waiting to be seen before it draws. Their clocks stand still. */
export const parkedSlots = new WeakSet<Element>();

/** Tells the time, and is told how the tag stands from now on. Without an `appearance`, the last one holds. */
export type Clock = (progress?: Partial<Progress>, appearance?: Appearance) => Reading;

/**
 * An attempt's deadline and quiet time, which count only time in which its tag could have drawn.
 * Until `signal` is aborted, it calls `onTick` whenever another look is due.
 */
export function startClock(slot: Element, timeout: number, settle: number, signal: Signal, onTick: () => void): Clock {
  let lastReadAt = performance.now();
  let isRunning = false;
  let timeLeft = timeout;
  /** The time that will be left when the tag has been quiet for long enough. Missing while it is not quiet. */
  let quietAt: number | undefined;
  let lastAnswer: number | undefined;
  let lastAppearance: Appearance = {};
  /** Missing until it matters, so that most slots need no observer. */
  let isOutOfSight: boolean | undefined;

  function watchSight(): void {
    isOutOfSight = false;
    observePlace(slot, signal, (isIntersecting) => {
      isOutOfSight = !isIntersecting;
      onTick();
    });
  }

  poll(signal, () => {
    if (!isOutOfSight || !parkedSlots.has(slot)) onTick();
  });
  onAbort(signal, () => parkedSlots.delete(slot));
  onAbort(signal, () => setParked(slot, { isParked: false }));

  return ({ parsed, answeredAt, isWaiting } = {}, appearance = lastAppearance) => {
    const now = performance.now();
    if (isRunning) timeLeft -= now - lastReadAt;
    lastReadAt = now;

    const { shows, mayStillDraw, isHidden } = appearance;
    const isExpected = parsed && (mayStillDraw || isHidden) && !signal.aborted;
    // Only after a look: a tag's own code may be running otherwise, and the observer would count as the tag's.
    if (isExpected && isOutOfSight === undefined && appearance !== lastAppearance) watchSight();
    lastAppearance = appearance;
    const isParked = isExpected && (isHidden || isOutOfSight);
    if (isParked) parkedSlots.add(slot);
    else parkedSlots.delete(slot);
    setParked(slot, { isParked: Boolean(isParked) });
    isRunning = !isParked && !isWaiting && !document.hidden;

    if (answeredAt !== lastAnswer) quietAt = undefined;
    lastAnswer = answeredAt;
    quietAt = parsed && !shows && !isHidden ? (quietAt ?? timeLeft - settle) : undefined;
    return { timeLeft, quiet: quietAt !== undefined && timeLeft < quietAt };
  };
}
