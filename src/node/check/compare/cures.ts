import { lacksNonce, type PlannedTag, type SlotPlan } from '../model/plan.js';
import type { Comparison } from './comparison.js';

export const LEAVE_INLINE = 'leave that tag inline';
export const STYLE_CURE = `a rule such as \`.ad > img\` no longer matches, so drop its \`>\`, or ${LEAVE_INLINE}`;

/** The likeliest cure for a tag that does something else than inline. */
export function orderCure({ asIs, plans }: Comparison, plan: SlotPlan, tag?: PlannedTag): string {
  const attempt = tag?.attempt;
  if (attempt && lacksNonce(attempt)) return 'give its <template> the nonce of the page';
  if (attempt?.warnings?.length) return `follow the loader's warning, "${attempt.warnings[0]}"`;
  const hasLostWrite = asIs.warnings.some((warning) => warning.includes('no tag owns'));
  if (hasLostWrite && !plan.live.reshapedBy) {
    return `a write had no slot to go to, so try isolate="frame", or ${LEAVE_INLINE}`;
  }
  if (attempt?.state === 'timeout') return `give it a longer \`timeout\`, or ${LEAVE_INLINE}`;
  if (plan.live.reshapedBy === 'isolate') return 'a tag in a frame cannot see the page, so take `isolate` off';

  const cause = 'it may read something that changes before it runs';
  if (plans.length === 1) return `${cause}, so move its set-up into the slot, or ${LEAVE_INLINE}`;
  return `${cause}, so move its set-up into the slot, order the slots with \`after\`, or ${LEAVE_INLINE}`;
}
