import type { Finding } from '../model/result.js';
import { align, type Pair } from './align.js';
import type { Comparison } from './comparison.js';
import { newErrors } from './errors.js';
import { compareGeometry, findClipping } from './geometry.js';
import { compareRequests } from './requests.js';
import { attribute } from './tag-texts.js';
import { compareContent, compareTree } from './trees.js';

/** Where something is first painted in only one of the visits. */
function firstDifference(pairs: Pair[]): number {
  const index = pairs.findIndex(({ asIs, inline }) => Boolean(asIs?.paint) !== Boolean(inline?.paint));
  return index < 0 ? Infinity : index;
}

/** Each difference between the two visits, causes before their effects. */
export function compareVisits(comparison: Comparison): Finding[] {
  const { plans } = comparison;
  const attribution = attribute(comparison);
  const pairs = align(comparison);

  const trees = plans.flatMap((plan) => compareTree(comparison, plan, pairs));
  const content = compareContent(comparison, pairs);
  const otherContent = {
    slots: plans.filter((_, index) => trees.some(({ slot }) => slot === index + 1)),
    firstIndex: trees.length || content.length ? firstDifference(pairs) : Infinity,
  };
  return [
    ...newErrors(comparison, attribution),
    ...compareRequests(comparison, attribution),
    ...trees,
    ...content,
    ...plans.flatMap((plan) => findClipping(comparison, plan)),
    ...compareGeometry(comparison, pairs, otherContent),
  ];
}
