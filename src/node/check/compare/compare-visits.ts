import type { Finding } from '../model/result.js';
import { align } from './align.js';
import type { Comparison } from './comparison.js';
import { newErrors } from './errors.js';
import { compareGeometry, findClipping } from './geometry.js';
import { compareRequests } from './requests.js';
import { attribute } from './tag-texts.js';
import { compareContent, compareTree } from './trees.js';

/** Each difference between the two visits, causes before their effects. */
export function compareVisits(comparison: Comparison): Finding[] {
  const { plans } = comparison;
  const attribution = attribute(comparison);
  const pairs = align(comparison);

  const trees = plans.flatMap((plan) => compareTree(comparison, plan, pairs));
  const content = compareContent(comparison, pairs);
  // Other content takes other space, which is no news.
  const hasOtherContent = (number: number) => content.length > 0 || trees.some(({ slot }) => slot === number);
  const faulty = new Set(plans.filter((_, index) => hasOtherContent(index + 1)));
  return [
    ...newErrors(comparison, attribution),
    ...compareRequests(comparison, attribution),
    ...trees,
    ...content,
    ...plans.flatMap((plan) => findClipping(comparison, plan)),
    ...compareGeometry(comparison, pairs, faulty),
  ];
}
