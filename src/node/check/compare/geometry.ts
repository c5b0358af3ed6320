import type { Offset } from '../in-page/layout.js';
import type { Box } from '../in-page/paint.js';
import { reshaperOf, type SlotPlan } from '../model/plan.js';
import type { Finding } from '../model/result.js';
import type { Pair } from './align.js';
import { type Blame, blameFor } from './blame.js';
import { type Comparison, describe, markOf, marksOf, numberOf, union } from './comparison.js';
import { leaveInline, styleCure } from './cures.js';
import { isCarried, isNear, isSameOffset, NO_OFFSET, offsetOf, type Placed, placedPairs, TOLERANCE } from './placed.js';

/** What a line box may add to an ad's height. */
const LINE_HEIGHT = 24;

/** The differences that have been found before the layouts are compared. Other content takes other space. */
export interface OtherContent {
  slots: SlotPlan[];
  /** The place among the pairs at which the content first differs. */
  firstIndex: number;
}

type Size = Pick<Box, 'width' | 'height'>;

const sizeOf = ({ width, height }: Size) => `${Math.round(width)}×${Math.round(height)}`;
const sizeValue = (size: Size) => sizeOf(size).replace('×', 'x');
const correctSize = (ad: Size) => `correct its \`size\` to "${sizeValue(ad)}"`;

function describeOffset({ x, y }: Offset): string {
  const along = (distance: number, forward: string, back: string) =>
    isNear(distance, 0) ? [] : [`${Math.abs(Math.round(distance))} px ${distance > 0 ? forward : back}`];
  return [...along(y, 'lower', 'higher'), ...along(x, 'further right', 'further left')].join(' and ');
}

function boxCure(plan: SlotPlan, ad: Box | undefined): string {
  const { isContents, settings, height } = plan.live;
  if (isContents)
    return `change the page's CSS where it styles the slot, or picks the ad by \`>\` or \`+\`; or ${leaveInline(plan)}`;
  const reserved = settings?.size;
  if (ad && reserved && reserved.height > ad.height + TOLERANCE) {
    return `it reserves ${sizeValue(reserved)} for an ad of ${sizeOf(ad)}, so ${correctSize(ad)}`;
  }
  if (ad && height > ad.height + LINE_HEIGHT) {
    return `the slot is ${Math.round(height)} px tall for an ad of ${sizeOf(ad)}, so remove the height or padding that the page's CSS gives it`;
  }
  const contents = reserved ? '`layout="contents"` in place of `size`' : '`layout="contents"`';
  return `the slot is a block of its own, so give it ${contents}, and no styles`;
}

/** How an ad differs in itself, wherever it stands. */
function compareAd(plan: SlotPlan, parts: Placed[]): Omit<Finding, 'slot'> | undefined {
  const box = union(parts.map((part) => part.box))!;
  const inlineBox = union(parts.map((part) => part.inlineBox))!;
  const subject = `the ad in ${plan.label}`;
  const offset = offsetOf(box, inlineBox);
  const cure = boxCure(plan, box);

  if (!isNear(box.width, inlineBox.width) || !isNear(box.height, inlineBox.height)) {
    return { kind: 'size', problem: `${subject} is ${sizeOf(box)}, and inline ${sizeOf(inlineBox)}`, cure };
  }
  for (const { asIs, inline, ...part } of parts) {
    if (!isSameOffset(part.offset, offset)) {
      const within = describeOffset(offsetOf(part.offset, offset));
      return { kind: 'position', problem: `in ${subject}, ${describe(asIs)} stands ${within} than inline`, cure };
    }
    const { look } = asIs.paint!;
    const name = Object.keys(look).find((property) => look[property] !== inline.paint!.look[property]);
    if (name) {
      const change = `${name}: ${look[name]}, and inline ${inline.paint!.look[name]}`;
      return { kind: 'style', problem: `in ${subject}, ${describe(asIs)} has ${change}`, cure: styleCure(plan) };
    }
  }
  return undefined;
}

function moveFinding(comparison: Comparison, part: Placed, { cause, suspects }: Blame, ad?: Box): Finding {
  const slot = numberOf(comparison, cause);
  const subject = part.plan ? `the ad in ${part.plan.label}` : describe(part.asIs);
  const move = `stands ${describeOffset(part.offset)} than inline`;
  const marks = part.plan
    ? marksOf(comparison, part.plan)
    : { asIs: markOf([part.asIs]), unwrapped: markOf([part.inline]) };

  if (!cause) {
    return {
      kind: 'moved',
      slot,
      suspects: suspects.map((plan) => numberOf(comparison, plan)!),
      problem: `content has moved, and no one slot is the cause: ${part.plan ? 'an ad' : subject} ${move}`,
      cure: `give the slots near it \`layout="contents"\` in place of \`size\`, or ${leaveInline()}`,
      marks,
    };
  }
  const cure = boxCure(cause, ad);
  if (cause === part.plan) return { kind: 'position', slot, problem: `${subject} ${move}`, cure, marks };
  const problem = `content has moved next to ${cause.label}: ${part.plan ? 'another ad' : subject} ${move}`;
  return { kind: 'moved', slot, problem, cure, marks };
}

/** Walks down the page and reports each move where it begins, since all that follows is carried along. */
export function compareGeometry(comparison: Comparison, pairs: Pair[], otherContent: OtherContent): Finding[] {
  const { plans } = comparison;
  const placed = placedPairs(comparison, pairs);
  const partsOf = (plan?: SlotPlan) => placed.filter((part) => plan && part.plan === plan);
  const findings: Finding[] = [];
  const blamed = new Set(otherContent.slots);
  const measured = new Set<SlotPlan>();
  const carried = [NO_OFFSET];

  function examineAd(plan: SlotPlan): void {
    const finding = blamed.has(plan) ? undefined : compareAd(plan, partsOf(plan));
    if (!finding) return;
    findings.push({ ...finding, slot: numberOf(comparison, plan), marks: marksOf(comparison, plan) });
    blamed.add(plan);
  }

  function examineMove(part: Placed): void {
    const next = part.plan && placed.find(({ plan, index }) => !plan && index > part.index);
    const { cause: proven, suspects } = blameFor(part, { plans, carried, blamed, next });
    // A move that no other slot has been shown to cause is put down to a difference further up, if there is one.
    const followsDifference = findings.length > 0 || otherContent.firstIndex < part.index;
    const isOwnDoing = proven && proven === part.plan;
    const isExplained = isOwnDoing ? otherContent.firstIndex < part.index : !proven && followsDifference;
    const cause = proven ?? (plans.length === 1 ? plans[0] : undefined);
    if (isExplained || (cause && blamed.has(cause))) return;

    const ad = union(partsOf(cause).map(({ box }) => box));
    findings.push(moveFinding(comparison, part, { cause, suspects }, ad));
    if (cause) blamed.add(cause);
  }

  for (const part of placed) {
    const { plan, offset } = part;
    const beginsAd = plan && !measured.has(plan);
    if (beginsAd) {
      measured.add(plan);
      examineAd(plan);
    }
    if (isCarried(offset, carried)) continue;
    if (beginsAd || !plan) examineMove(part);
    carried.push(offset);
  }
  return findings;
}

/** An isolated ad is not compared by its box, but its frame may still be too small for it. */
export function findClipping(comparison: Comparison, plan: SlotPlan): Finding[] {
  const { live, label } = plan;
  const { size, fit } = live.settings ?? {};
  const marks = marksOf(comparison, plan);
  const ad = marks.asIs;
  if (reshaperOf(plan) !== 'isolate' || fit || live.state !== 'filled' || !size || !ad) return [];
  if (ad.width <= size.width + TOLERANCE && ad.height <= size.height + TOLERANCE) return [];
  const problem = `the ad in ${label} is ${sizeOf(ad)}, and its frame cuts it to ${sizeValue(size)}`;
  const cure = `${correctSize(ad)}, or give it \`fit="contain"\``;
  return [{ kind: 'size', slot: numberOf(comparison, plan), problem, cure, marks }];
}
