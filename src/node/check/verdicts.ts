import { longerThan } from './compare/cures.js';
import { isSetAside, isUnwrapped, reshaperOf, type SlotPlan } from './model/plan.js';
import type { Finding, PageResult, SlotResult, Verdict } from './model/result.js';
import type { Exchange } from './visit/traffic.js';

const hasComparedTag = ({ tags }: SlotPlan) => tags.some((tag) => tag.attempt && isUnwrapped(tag));

/** What could not be compared of a slot. */
function gapsOf({ live, source, tags }: SlotPlan): string[] {
  if (!live.state) return ['it never started'];
  if (!source) return ['a script has made it or given it its tag, so it has no inline form'];

  const gaps = tags.flatMap((tag) => {
    if (tag.unanswered) return `no answer came from ${tag.unanswered}`;
    return isUnwrapped(tag) ? [] : `a tag may not run (${tag.attempt!.reason})`;
  });
  const awaited = live.waiting.code === 'load-call' ? 'the page to let it start' : live.waiting.text;
  if (live.state === 'pending') gaps.push(`it waits for ${awaited}`);
  if (live.tags.some(({ matchesMedia }) => !matchesMedia)) gaps.push('a tag is for another screen: see --viewport');
  if (!live.tags.length) gaps.push('it has no tag');
  return gaps;
}

function notesOf(plan: SlotPlan): string[] {
  const { live } = plan;
  // A tag in the head is usually a library, which is not meant to show anything.
  if (!hasComparedTag(plan) || (live.isFromHead && live.state === 'empty')) return gapsOf(plan);
  if (live.state === 'filled') {
    const setAside = isSetAside(plan) ? [`its box is not compared, since it has \`${reshaperOf(plan)}\``] : [];
    return [...gapsOf(plan), ...setAside];
  }
  const reason = live.attempts.at(-1)?.reason;
  return [...gapsOf(plan), `it has no ad (${reason || live.state})`];
}

export function slotResults(plans: SlotPlan[], findings: Finding[]): SlotResult[] {
  return plans.map((plan, index) => {
    const { live, source, label, host, tags } = plan;
    const number = index + 1;
    let verdict: Verdict = hasComparedTag(plan) ? 'same' : 'not checked';
    if (findings.some(({ slot }) => slot === number)) verdict = 'different';
    return {
      number,
      name: live.name,
      line: source?.line ?? null,
      sourceIndex: source?.index,
      host: host ?? null,
      label,
      state: live.state ?? null,
      verdict,
      notes: notesOf(plan),
      unanswered: tags.find(({ unanswered }) => unanswered)?.unanswered,
    };
  });
}

/** A slot that waits for consent or for another screen is as its author meant, and leaves the others' verdict alone. */
export function pageVerdict(
  plans: SlotPlan[],
  slots: SlotResult[],
  findings: Finding[],
): Pick<PageResult, 'verdict' | 'reason'> {
  if (findings.length) return { verdict: 'different' };

  for (const { label, tags } of plans) {
    const stalled = tags.find(({ unanswered }) => unanswered);
    if (!stalled) continue;
    const cure = `try again, or give it \`timeout="${longerThan(stalled.settings!.timeout)}"\``;
    return { verdict: 'not checked', reason: `${label} gave up waiting for an ad server: ${cure}` };
  }
  if (slots.some(({ verdict }) => verdict === 'same')) return { verdict: 'same' };
  return { verdict: 'not checked', reason: 'none of its slots could be checked' };
}

/** Why a page that has sent its reader on, perhaps to a cookie wall or a login, says nothing of the one at `url`. */
export function endedElsewhere(url: string, document: Exchange, lack: string): string | undefined {
  if (document.url === url.split('#')[0]) return undefined;
  const cure = 'if that is a cookie wall or a login, pass it with --cookie or --header';
  return `it ends at ${document.url}, which ${lack}: ${cure}`;
}
