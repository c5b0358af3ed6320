import type { Item } from '../in-page/survey.js';
import { isSetAside, type SlotPlan } from '../model/plan.js';
import type { Finding } from '../model/result.js';
import { differingAttribute, type Pair } from './align.js';
import { type Comparison, describe, markOf, marksOf, numberOf, shorten } from './comparison.js';
import { leaveInline, longerThan, orderCure, styleCure } from './cures.js';

const shows = ({ paint }: Item) => paint?.kind === 'content';

function unpaired(pairs: Pair[], isWanted: (item: Item) => boolean): { extra: Item[]; missing: Item[] } {
  return {
    extra: pairs.flatMap(({ asIs, inline }) => (asIs && !inline && isWanted(asIs) ? [asIs] : [])),
    missing: pairs.flatMap(({ asIs, inline }) => (inline && !asIs && isWanted(inline) ? [inline] : [])),
  };
}

/** The most telling of the differences between two lists. */
function describeDifference(extra: Item[], missing: Item[], { isAlike }: Comparison): string {
  // An element that differs only in its children is passed over, since naming those children tells the reader more.
  const isTwin = (one: Item) => (other: Item) =>
    one.name === other.name && one.text === other.text && !differingAttribute(one, other, isAlike);
  const pick = (items: Item[], others: Item[]) => {
    const own = items.filter((item) => !others.some(isTwin(item)));
    return own.find(shows) ?? own[0];
  };
  const has = pick(extra, missing);
  const lacks = pick(missing, extra);
  if (!has) return lacks ? `lacks ${describe(lacks)}, which it has inline` : 'has its elements in another arrangement';
  if (!lacks) return `has ${describe(has)}, which inline it has not`;

  const name = has.name === lacks.name ? differingAttribute(has, lacks, isAlike) : undefined;
  if (!name) return `has ${describe(has)} where inline it has ${describe(lacks)}`;
  const valueIn = ({ attributes }: Item) => (name in attributes ? `${name}="${shorten(attributes[name]!)}"` : 'none');
  return `has <${has.name}> with ${valueIn(has)} where inline it has ${valueIn(lacks)}`;
}

/** A tag that shows an ad inline, and none in its slot. */
function lostAd(comparison: Comparison, plan: SlotPlan, pairs: Pair[]): Pick<Finding, 'problem' | 'cure'> | undefined {
  const { live, tags, label } = plan;
  for (const [index, tag] of tags.entries()) {
    const isOwn = (owner?: Item['owner']) => owner?.slot === live.id && owner.tag === index;
    const showsIn = (items: Item[]) => items.some((item) => isOwn(item.owner) && shows(item));
    // What it shows inline is no ad if the tag has called `noFill()`, or if the slot's `ready` matches nothing.
    const isNoAd = tag.attempt?.code === 'said-no-ad' || comparison.inline.unready.some(isOwn);
    if (!tag.attempt || isNoAd || !showsIn(comparison.inline.items) || showsIn(comparison.asIs.items)) continue;
    const showsOutside = pairs.some(({ asIs, inline }) => asIs && shows(asIs) && isOwn(inline?.owner));
    if (showsOutside) continue;

    const { state, reason } = tag.attempt;
    const subject = live.tags.length > 1 ? `tag ${index + 1} of ${label}` : label;
    const settle = `\`settle="${longerThan(tag.settings!.settle)}"\``;
    const late = state === 'empty' && !tag.isKept ? `if it draws late, give it ${settle}; otherwise ` : '';
    return {
      problem: `${subject} shows no ad (${state}: ${reason}), and inline it shows one`,
      cure: late + orderCure(comparison, plan, tag),
    };
  }
  return undefined;
}

/** The first node of a slot that is there in both visits, and seen in only one. */
function findHidden(plan: SlotPlan, pairs: Pair[]): Omit<Finding, 'slot'>[] {
  const { asIs } =
    pairs.find(
      (pair) => pair.asIs?.owner?.slot === plan.live.id && pair.inline && shows(pair.asIs) !== shows(pair.inline),
    ) ?? {};
  if (!asIs || isSetAside(plan)) return [];
  const change = shows(asIs) ? 'shows, and inline it does not' : 'does not show, and inline it does';
  return [{ kind: 'style', problem: `in the ad in ${plan.label}, ${describe(asIs)} ${change}`, cure: styleCure(plan) }];
}

export function compareTree(comparison: Comparison, plan: SlotPlan, pairs: Pair[]): Finding[] {
  const { live, label, tags } = plan;
  const place = { slot: numberOf(comparison, plan), marks: marksOf(comparison, plan) };
  const lost = lostAd(comparison, plan, pairs);
  if (lost) return [{ kind: 'outcome', ...lost, ...place }];

  const { extra, missing } = unpaired(pairs, ({ owner }) => owner?.slot === live.id);
  if (!extra.length && !missing.length) return findHidden(plan, pairs).map((found) => ({ ...found, ...place }));
  const open = comparison.inline.leftOpen.find(({ slot }) => slot === live.id);
  if (open) {
    const problem = `${label} opens a <${open.name}> that the page closes, and in a slot it ends with the tag`;
    return [{ kind: 'tree', problem, cure: `put the whole element in the slot, or ${leaveInline(plan)}`, ...place }];
  }
  const problem = `${label} ${describeDifference(extra, missing, comparison)}`;
  const kept = tags.find(({ isKept }) => isKept);
  return [{ kind: 'tree', problem, cure: orderCure(comparison, plan, kept), ...place }];
}

/** What the page shows outside its slots in only one of the visits. */
export function compareContent(comparison: Comparison, pairs: Pair[]): Finding[] {
  const { extra, missing } = unpaired(pairs, ({ owner, paint }) => !owner && paint !== undefined);
  for (const { asIs, inline } of pairs) {
    if (!asIs || !inline || asIs.owner || inline.owner || Boolean(asIs.paint) === Boolean(inline.paint)) continue;
    if (asIs.paint) extra.push(asIs);
    else missing.push(inline);
  }
  if (!extra.length && !missing.length) return [];

  const only = comparison.plans.length === 1 ? comparison.plans[0] : undefined;
  return [
    {
      kind: 'content',
      slot: numberOf(comparison, only),
      problem: `outside its slots, the page ${describeDifference(extra, missing, comparison)}`,
      cure: `a tag draws there, or a script of the page uses what a tag writes or defines, so ${leaveInline(only)}`,
      marks: { asIs: markOf(extra), unwrapped: markOf(missing) },
    },
  ];
}
