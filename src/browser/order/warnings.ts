// A wait is bounded, and some ties cannot be seen. Where that turns out to have mattered, the publisher is told.

import { type Change, JQUERY_NAMES } from './globals.js';
import { type Member, setsAfresh } from './member.js';
import { isObject } from './names.js';
import type { Tie } from './ties.js';

function warnOfOrder(later: Member, earlier: Member, what: string): void {
  const cure = "Give that slot a `name`, and put the name in this slot's `after`.";
  later.tag.warn('ran-too-soon', `ran before ${earlier.tag.label} had ${what}, so an ad may be wrong. ${cure}`);
}

/** `member` has given up waiting for `other`. That does harm only if `other` goes on, so the warning waits for that. */
export function noteGivenUp(member: Member, other: Member, { kind, shared, isRisky }: Tie): void {
  other.givenUpBy.add(member);
  if (isRisky) {
    other.risks.set(member, () => {
      warnOfOrder(member, other, `finished with \`${shared}\``);
      other.tag.warn(
        'ran-too-soon',
        `was overtaken by ${member.tag.label}, which changes \`${shared}\`, so this ad may be wrong. Give this slot a \`name\`, and put the name in that slot's \`after\`.`,
      );
    });
  }
  if (kind === 'shares-events') {
    other.risks.set(member, () =>
      other.tag.warn(
        'late-for-library',
        `came after the load event of ${member.tag.label}, whose library may serve both only once. If this slot stays blank, give it \`isolate="frame"\`.`,
      ),
    );
  }
}

/** `member` has run a script after all. */
export function warnOfRisks(member: Member): void {
  for (const warn of member.risks.values()) warn();
  member.risks.clear();
}

const isCount = ({ from = 0, to }: Change) => typeof from === 'number' && to === from + 1;

/** Whether `later` has run without a change that it would have seen inline. */
function hasMissed(later: Member, earlier: Member, change: Change): boolean {
  const { name, from, to } = change;
  if (setsAfresh(later.past, name)) return false;
  if (later.counted.has(name)) return isCount(change);
  // It has brought the same library itself, or has used the page's jQuery.
  if (later.assigned.has(name) && isObject(to)) return false;
  if (JQUERY_NAMES.includes(name) && from !== undefined) return false;
  if (later.past.get(name)?.reads) return true;

  // Not all code can be read. A tag that threw, or waited and then wrote nothing, may have missed a library.
  const { errors, written } = later.tag.progress;
  const isBlank = !later.isParsing && !written && !later.loadsAsyncScripts;
  const hasFailed = errors.some(({ code }) => code !== 'load-failed') || (isBlank && earlier.givenUpBy.has(later));
  return hasFailed && from === undefined && isObject(to);
}

/** `member` has made `changes`. Warns each later tag that inline would have seen one of them, and has not. */
export function noteChanges(member: Member, changes: Change[]): void {
  for (const later of member.overtakers) {
    const missed = changes.find((change) => hasMissed(later, member, change));
    if (missed) warnOfOrder(later, member, `set \`${missed.name}\``);
  }
  for (const change of changes) if (isCount(change)) member.counted.add(change.name);
}
