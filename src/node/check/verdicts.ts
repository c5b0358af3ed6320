import { isSetAside, isUnwrapped, type SlotPlan } from './model/plan.js';
import type { Finding, PageResult, SlotResult, Verdict } from './model/result.js';

/** What could not be compared of a slot. */
function gapsOf({ live, source, tags }: SlotPlan): string[] {
  if (!live.state) return ['it never started'];
  if (!source) return ['a script has made it or given it its tag, so it has no inline form'];

  const gaps = tags.flatMap((tag) => {
    if (tag.unanswered) return `no answer came from ${tag.unanswered}`;
    return isUnwrapped(tag) ? [] : `a tag may not run (${tag.attempt!.reason})`;
  });
  const awaited = live.waitingFor.replace(/^(\w+): (.*)/, '$1 ($2)');
  if (live.state === 'pending')
    gaps.push(`it waits for ${awaited === 'load()' ? 'the page to let it start' : awaited}`);
  if (live.templates.some(({ matchesMedia }) => !matchesMedia))
    gaps.push('a tag is for another screen: see --viewport');
  if (!live.templates.length) gaps.push('it has no tag');
  return gaps;
}

function notesOf(plan: SlotPlan): string[] {
  const { live, tags } = plan;
  if (!tags.some((tag) => tag.attempt && isUnwrapped(tag))) return gapsOf(plan);
  if (live.state === 'filled') {
    return [
      ...gapsOf(plan),
      ...(isSetAside(plan) ? [`its box is not compared, since it has \`${live.reshapedBy}\``] : []),
    ];
  }
  const reason = live.attempts.at(-1)?.reason;
  return [...gapsOf(plan), `it has no ad (${reason || live.state})`];
}

export function slotResults(plans: SlotPlan[], findings: Finding[]): SlotResult[] {
  return plans.map((plan, index) => {
    const { live, source, label, tags } = plan;
    const number = index + 1;
    let verdict: Verdict = tags.some((tag) => tag.attempt && isUnwrapped(tag)) ? 'same' : 'not checked';
    if (findings.some(({ slot }) => slot === number)) verdict = 'different';
    const line = source?.line ?? null;
    return { number, name: live.name, line, label, state: live.state ?? null, verdict, notes: notesOf(plan) };
  });
}

/** A slot that waits for consent or for another screen is as its author meant, and leaves the others' verdict alone. */
export function pageVerdict(
  plans: SlotPlan[],
  slots: SlotResult[],
  findings: Finding[],
): Pick<PageResult, 'verdict' | 'reason'> {
  if (findings.length) return { verdict: 'different' };

  const stalled = plans.find(({ tags }) => tags.some(({ unanswered }) => unanswered));
  if (stalled) {
    const cure = 'try again, or give it a longer `timeout`';
    return { verdict: 'not checked', reason: `${stalled.label} gave up waiting for an ad server: ${cure}` };
  }
  if (slots.some(({ verdict }) => verdict === 'same')) return { verdict: 'same' };
  return { verdict: 'not checked', reason: 'none of its slots could be checked' };
}
