import { lacksNonce, type PlannedTag, reshaperOf, type SlotPlan } from '../model/plan.js';
import type { Comparison } from './comparison.js';

/** A time for an attribute that is well over the present one. */
export const longerThan = (milliseconds: number) => `${Math.max(3, Math.ceil(milliseconds / 500))}s`;

/** The cure that always works. Without a slot to name, it points to the command that finds one. */
export function leaveInline(plan?: SlotPlan): string {
  if (!plan) return 'leave the tag at fault inline: `deferred-slot try` on the page without slots finds which it is';
  const flag = plan.host ? `, or migrate the original with \`--exclude ${plan.host}\`` : '';
  return `leave that tag inline: remove the slot round it${flag}`;
}

export const styleCure = (plan: SlotPlan) =>
  `a rule such as \`.ad > img\` no longer matches, so drop its \`>\`, or ${leaveInline(plan)}`;

/** The likeliest cure for a tag that does something else than inline. */
export function orderCure({ plans }: Comparison, plan: SlotPlan, tag?: PlannedTag): string {
  const { attempt, settings } = tag ?? {};
  if (attempt && lacksNonce(attempt)) return 'give its <template> the nonce of the page, as `nonce="…"`';
  if (attempt?.warnings.length) return `follow the loader's warning, "${attempt.warnings[0]}"`;
  if (settings && attempt?.state === 'timeout')
    return `give it \`timeout="${longerThan(settings.timeout)}"\`, or ${leaveInline(plan)}`;
  if (reshaperOf(plan) === 'isolate') return 'a tag in a frame cannot see the page, so give it `isolate="off"`';

  const order = plans.indexOf(plan) > 0 ? ' give it `after="previous"`,' : '';
  return `it may read something that changes before it runs, so move its set-up into the slot,${order} or ${leaveInline(plan)}`;
}
