import type { Offset } from '../in-page/layout.js';
import type { SlotPlan } from '../model/plan.js';
import { isCarried, isSameOffset, NO_OFFSET, offsetOf, type Placed } from './placed.js';

/** What the browser has shown about the cause of a move. */
export interface Blame {
  /** The one slot without which there is no such move. */
  cause?: SlotPlan;
  /** Each slot that has any bearing on it. */
  suspects: SlotPlan[];
}

export interface Evidence {
  plans: SlotPlan[];
  /** The offsets of what comes earlier in the page. */
  carried: Offset[];
  /** The slots that have a finding already. */
  blamed: Set<SlotPlan>;
  /** The page's own content that comes next. */
  next?: Placed;
}

/** How far a part would stand from its place inline if one slot's tag took no space in either visit. */
function offsetWithout({ offset, asIs, inline }: Placed, { live }: SlotPlan): Offset {
  const change = offsetOf(asIs.shifts?.[live.id] ?? NO_OFFSET, inline.shifts?.[live.id] ?? NO_OFFSET);
  return { x: offset.x + change.x, y: offset.y + change.y };
}

/** Being the nearest slot proves nothing: a move may come from another column, or from further up. */
export function blameFor(part: Placed, { plans, carried, blamed, next }: Evidence): Blame {
  const others = plans.filter((plan) => plan !== part.plan);
  const bearing = others.filter((plan) => !isSameOffset(offsetWithout(part, plan), part.offset));
  // An ad that is out of place may be so by its own slot's doing.
  const own = part.plan ? [part.plan] : [];
  const suspects = [...bearing, ...own];

  const known = bearing.find((plan) => blamed.has(plan) && isSameOffset(offsetWithout(part, plan), NO_OFFSET));
  if (known) return { cause: known, suspects };

  const undoesMove = (moved: Placed) => (plan: SlotPlan) => isCarried(offsetWithout(moved, plan), carried);
  let causes = [...bearing.filter((plan) => !blamed.has(plan)).filter(undoesMove(part)), ...own];
  // Of two ads that stand together, the one at fault also moves what follows them.
  if (causes.length > 1 && next) causes = causes.filter(undoesMove(next));
  return { cause: causes.length === 1 ? causes[0] : undefined, suspects };
}
