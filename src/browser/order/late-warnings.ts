import { isParsing, type Member } from './member.js';
import { does, READS, SETS } from './usage.js';
import { isCount, isObject, type Variable, versionBy } from './variable.js';

/** Says that `member` has run before `other` had done something, and the cure. */
export function warnOfOrder(member: Member, other: Member, what: string): void {
  member.tag.warn('ran-too-soon', `ran before ${other.tag.label} had ${what}: add \`after\``);
}

/** `member` has changed a variable. Warns each later tag that inline would have seen the change, and has not. */
export function warnOfLateChange(variable: Variable, member: Member): void {
  const { name, current } = variable;
  if (!isParsing(member)) return;
  for (const later of member.ahead) {
    if (does(later.past, name, SETS)) continue;
    const own = versionBy(variable, later);
    const { errors, written } = later.tag.progress;
    const isMiscounted = own && isCount(own) && isCount(current);
    // Not all code can be read. A tag that threw, or was to wait and wrote nothing, may have missed a library.
    const isNewLibrary = !own && current.old === undefined && isObject(current.value);
    const hasFailed = errors.length || (!written && member.awaitedSince.has(member));
    if (does(later.past, name, READS) || isMiscounted || (isNewLibrary && hasFailed)) {
      warnOfOrder(later, member, `set \`${name}\``);
    }
  }
}
