import type { Box } from '../in-page/paint.js';
import type { Item } from '../in-page/survey.js';
import { isSetAside, type SlotPlan } from '../model/plan.js';
import type { Finding } from '../model/result.js';
import type { Pair } from './align.js';
import { type Comparison, describe, markOf, marksOf, numberOf, planOf, union } from './comparison.js';
import { LEAVE_INLINE, STYLE_CURE } from './cures.js';

/** In pixels. Text that is cut into other runs may be rounded differently. */
const TOLERANCE = 1.5;
/** What a line box may add to an ad's height. */
const LINE_HEIGHT = 24;

interface Placed {
  asIs: Item;
  inline: Item;
  box: Box;
  inlineBox: Box;
  plan?: SlotPlan;
}

interface Offset {
  x: number;
  y: number;
}

const isNear = (one: number, other: number) => Math.abs(one - other) <= TOLERANCE;
const isSameOffset = (one: Offset, other: Offset) => isNear(one.x, other.x) && isNear(one.y, other.y);
const isCarried = (offset: Offset, carried: Offset[]) => carried.some((other) => isSameOffset(offset, other));
const offsetOf = (box: Box, from: Box): Offset => ({ x: box.x - from.x, y: box.y - from.y });
const sizeOf = ({ width, height }: Box) => `${Math.round(width)}×${Math.round(height)}`;

function describeOffset({ x, y }: Offset): string {
  const along = (distance: number, forward: string, back: string) =>
    isNear(distance, 0) ? [] : [`${Math.abs(Math.round(distance))} px ${distance > 0 ? forward : back}`];
  return [...along(y, 'lower', 'higher'), ...along(x, 'further right', 'further left')].join(' and ');
}

function boxCure({ live }: SlotPlan, ad: Box | undefined): string {
  if (live.isContents)
    return `change the page's CSS where it styles the slot, or picks the ad by \`>\` or \`+\`; or ${LEAVE_INLINE}`;
  const reserved = Number(live.size?.split(/[x×]/i)[1]);
  if (ad && reserved > ad.height + TOLERANCE) {
    return `it reserves ${live.size} for an ad of ${sizeOf(ad)}, so correct its \`size\``;
  }
  if (ad && live.height > ad.height + LINE_HEIGHT) {
    return `the slot is ${Math.round(live.height)} px tall for an ad of ${sizeOf(ad)}, so look for a height or padding on it`;
  }
  const contents = live.size ? 'layout="contents" in place of `size`' : 'layout="contents"';
  return `the slot is a block of its own, so give it ${contents}, and no styles`;
}

function placedPairs(comparison: Comparison, pairs: Pair[]): Placed[] {
  return pairs.flatMap(({ asIs, inline }) => {
    if (!asIs?.comparedBox || !inline?.comparedBox || asIs.isFramed) return [];
    const plan = planOf(comparison, asIs.owner ?? inline.owner);
    if (plan && isSetAside(plan)) return [];
    return { asIs, inline, box: asIs.comparedBox, inlineBox: inline.comparedBox, plan };
  });
}

/** `carried` are the offsets of what comes before the ad: one that has only moved with that is not at fault. */
function compareAd(plan: SlotPlan, parts: Placed[], carried: Offset[]): Omit<Finding, 'slot'> | undefined {
  const box = union(parts.map((part) => part.box))!;
  const inlineBox = union(parts.map((part) => part.inlineBox))!;
  const subject = `the ad in ${plan.label}`;
  const offset = offsetOf(box, inlineBox);
  const cure = boxCure(plan, box);

  if (!isNear(box.width, inlineBox.width) || !isNear(box.height, inlineBox.height)) {
    return { kind: 'size', problem: `${subject} is ${sizeOf(box)}, and inline ${sizeOf(inlineBox)}`, cure };
  }
  if (!isCarried(offset, carried)) {
    return { kind: 'position', problem: `${subject} stands ${describeOffset(offset)} than inline`, cure };
  }
  for (const { asIs, inline, ...part } of parts) {
    const partOffset = offsetOf(part.box, part.inlineBox);
    if (!isSameOffset(partOffset, offset)) {
      const within = describeOffset({ x: partOffset.x - offset.x, y: partOffset.y - offset.y });
      return { kind: 'position', problem: `in ${subject}, ${describe(asIs)} stands ${within} than inline`, cure };
    }
    const { look } = asIs.paint!;
    const name = Object.keys(look).find((property) => look[property] !== inline.paint!.look[property]);
    if (name) {
      const change = `${name}: ${look[name]}, and inline ${inline.paint!.look[name]}`;
      return { kind: 'style', problem: `in ${subject}, ${describe(asIs)} has ${change}`, cure: STYLE_CURE };
    }
  }
  return undefined;
}

function movedContent(comparison: Comparison, plan: SlotPlan | undefined, first: Placed, ad?: Box): Finding {
  const offset = describeOffset(offsetOf(first.box, first.inlineBox));
  const where = plan ? `next to ${plan.label}` : 'next to a slot';
  return {
    kind: 'moved',
    slot: numberOf(comparison, plan),
    problem: `content has moved ${where}: ${describe(first.asIs)} stands ${offset} than inline`,
    cure: plan ? boxCure(plan, ad) : 'give the slot layout="contents"',
    marks: { asIs: markOf([first.asIs]), unwrapped: markOf([first.inline]) },
  };
}

/** The slot to which a move of `item` is put down. */
function slotBefore(comparison: Comparison, item: Item): SlotPlan | undefined {
  const { items, slotPlaces } = comparison.asIs;
  const index = items.indexOf(item);
  const places = slotPlaces.filter((place) => !isSetAside(planOf(comparison, place)!));
  return planOf(comparison, places.findLast((place) => place.index <= index) ?? places[0]);
}

/**
 * Walks down the page and reports each move where it begins, since all that follows is carried along.
 * `faulty` are the slots whose other findings explain any move after them.
 */
export function compareGeometry(comparison: Comparison, pairs: Pair[], faulty: Set<SlotPlan>): Finding[] {
  const placed = placedPairs(comparison, pairs);
  const partsOf = (plan?: SlotPlan) => placed.filter((part) => plan && part.plan === plan);
  const findings: Finding[] = [];
  const blamed = new Set<SlotPlan | undefined>(faulty);
  const measured = new Set<SlotPlan>();
  const carried: Offset[] = [{ x: 0, y: 0 }];

  for (const part of placed) {
    const { plan } = part;
    const offset = offsetOf(part.box, part.inlineBox);
    if (plan && !measured.has(plan)) {
      measured.add(plan);
      const previous = comparison.plans[comparison.plans.indexOf(plan) - 1];
      const finding = blamed.has(plan) ? undefined : compareAd(plan, partsOf(plan), carried);
      const isPushed = finding?.kind === 'position' && previous && blamed.has(previous);
      if (finding && !isPushed) {
        findings.push({ ...finding, slot: numberOf(comparison, plan), marks: marksOf(comparison, plan) });
      }
      if (finding) blamed.add(plan);
    } else if (!plan && !isCarried(offset, carried)) {
      const cause = slotBefore(comparison, part.asIs);
      const ad = union(partsOf(cause).map(({ box }) => box));
      if (!blamed.has(cause)) findings.push(movedContent(comparison, cause, part, ad));
      blamed.add(cause);
    }
    if (!isCarried(offset, carried)) carried.push(offset);
  }
  return findings;
}

/** An isolated ad is not compared by its box, but its frame may still be too small for it. */
export function findClipping(comparison: Comparison, plan: SlotPlan): Finding[] {
  const { live, label } = plan;
  const [width = 0, height = 0] = live.size?.split(/[x×]/i).map(Number) ?? [];
  const marks = marksOf(comparison, plan);
  const ad = marks.asIs;
  if (live.reshapedBy !== 'isolate' || live.hasFit || live.state !== 'filled' || !live.size || !ad) return [];
  if (ad.width <= width + TOLERANCE && ad.height <= height + TOLERANCE) return [];
  const problem = `the ad in ${label} is ${sizeOf(ad)}, and its frame cuts it to ${live.size}`;
  return [
    { kind: 'size', slot: numberOf(comparison, plan), problem, cure: 'correct its `size`, or give it `fit`', marks },
  ];
}
