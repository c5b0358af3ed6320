import type { Offset } from '../in-page/layout.js';
import type { Box } from '../in-page/paint.js';
import type { Item } from '../in-page/survey.js';
import { isSetAside, type SlotPlan } from '../model/plan.js';
import type { Pair } from './align.js';
import { type Comparison, planOf } from './comparison.js';

/** In pixels. Text that is cut into other runs may be rounded differently. */
export const TOLERANCE = 1.5;
export const NO_OFFSET: Offset = { x: 0, y: 0 };

/** A node that is painted in both visits. */
export interface Placed {
  asIs: Item;
  inline: Item;
  box: Box;
  inlineBox: Box;
  /** How far it stands from its place inline. */
  offset: Offset;
  /** The slot whose ad it is part of. */
  plan?: SlotPlan;
  /** Its place among the pairs of the page. */
  index: number;
}

export const isNear = (one: number, other: number) => Math.abs(one - other) <= TOLERANCE;
export const isSameOffset = (one: Offset, other: Offset) => isNear(one.x, other.x) && isNear(one.y, other.y);
export const offsetOf = (place: Offset, from: Offset): Offset => ({ x: place.x - from.x, y: place.y - from.y });

/** Whether something has only moved along with what comes before it. `carried` are the offsets of that. */
export const isCarried = (offset: Offset, carried: Offset[]) => carried.some((other) => isSameOffset(offset, other));

export function placedPairs(comparison: Comparison, pairs: Pair[]): Placed[] {
  return pairs.flatMap(({ asIs, inline }, index) => {
    if (!asIs?.comparedBox || !inline?.comparedBox || asIs.isFramed) return [];
    const plan = planOf(comparison, asIs.owner ?? inline.owner);
    if (plan && isSetAside(plan)) return [];
    const [box, inlineBox] = [asIs.comparedBox, inline.comparedBox];
    return { asIs, inline, box, inlineBox, offset: offsetOf(box, inlineBox), plan, index };
  });
}
