import { observePlace } from '../../lib/stand-in.js';
import { watchSurroundings } from '../../lib/surroundings.js';
import type { Signal } from '../../lib/waiting.js';

export interface Sight {
  /** It is false until the browser has said otherwise. */
  isOutOfSight: boolean;
}

/** Calls `onChange` when the slot comes into the viewport or leaves it, and when the page may have hidden or shown it. */
export function watchSight(slot: Element, signal: Signal, onChange: () => void): Sight {
  const sight = { isOutOfSight: false };
  observePlace(slot, signal, (isIntersecting) => {
    if (sight.isOutOfSight !== isIntersecting) return;
    sight.isOutOfSight = !isIntersecting;
    onChange();
  });
  watchSurroundings(slot, signal, onChange);
  return sight;
}
