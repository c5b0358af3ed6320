import type { Wait } from '../engine/tag-status.js';
import { warnOfOrder } from './late-warnings.js';
import type { Member } from './member.js';
import { BRIEF, type Tie } from './ties.js';
import { advanceSoon } from './turn-queue.js';

/** A wait ends at the awaited tag's deadline. That may be far off, so it also ends after the waiter's own timeout. */
const LEAST_PATIENCE = 5000;
const MOST_PATIENCE = 30_000;

/** The first of `others` to which `findTie` ties the tag, and which is still worth waiting for. */
export type Hold = (others: Iterable<Member>, findTie: (other: Member) => Tie | undefined) => Member | undefined;

/** One wait of a tag for others. It is bounded and on record, and the tag's clock stands still while it lasts. */
export function createHold(member: Member): Hold {
  const { tag } = member;

  let start: number | undefined;
  let awaited: Member | undefined;
  let wait: Wait | undefined;

  function waitFor(other?: Member, shared?: string): Member | undefined {
    const now = performance.now();
    if (other) advanceSoon();
    if (other === awaited) return other;
    if (wait) wait.end = now;
    wait = other && { code: 'shares-name', reason: `${other.tag.label}, because of \`${shared}\``, start: now };
    if (wait) tag.progress.waits.push(wait);
    awaited = other;
    tag.update({ isWaiting: Boolean(other) });
    return other;
  }

  return (others, findTie) => {
    const now = performance.now();
    for (const other of others) {
      const tie = !tag.isUnordered && other !== member && findTie(other);
      if (!tie || other.tag.timeLeft() <= 0) continue;
      const [shared, patience = Math.min(Math.max(tag.timeLeft(), LEAST_PATIENCE), MOST_PATIENCE)] = tie;
      // All brief waits for one tag end together, so that those who waited keep their order among themselves.
      const isBrief = patience === BRIEF;
      const waiter = isBrief ? other : member;
      start ??= now;
      const since = other.awaitedSince.get(waiter) ?? (isBrief ? start : now);
      other.awaitedSince.set(waiter, since);
      if (now - since < patience) return waitFor(other, shared);
      if (!isBrief) warnOfOrder(member, other, `finished with \`${shared}\``);
    }
    return waitFor();
  };
}
