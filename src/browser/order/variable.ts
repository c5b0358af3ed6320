import { PARSING } from '../engine/schedule.js';
import { isParsing, type Member } from './member.js';
import { does, SETS } from './usage.js';

/** The page's footer scripts have run, and expect these to stay as they are. */
export const PAGES_OWN = ['jQuery', '$'];

/** The value that the page, or one tag, has given a variable. */
export interface Version {
  member?: Member;
  value?: unknown;
  /** What the tag saw there before. */
  old?: unknown;
}

/** A global, or a property that scripts have added to the document. */
export interface Variable {
  target: Record<string, unknown>;
  key: string;
  /** As code names it: `zone`, `document.MAX_used`. */
  name: string;
  /** The page's, and then the tags' in their order. */
  versions: [Version, ...Version[]];
  /** The one that is in place. */
  current: Version;
}

export const isObject = (value: unknown) => Object(value) === value;

export const isCount = ({ value, old = 0 }: Version) => typeof value === 'number' && value - 1 === old;

export const versionBy = ({ versions }: Variable, member: Member | undefined) =>
  member && versions.findLast((version) => version.member === member);

/** Whether a tag has only borrowed the page's variable, for now or for good. */
export function isBorrowed({ member, value }: Version, { name, versions: [page] }: Variable): boolean {
  // A library that has emptied the page's queue of commands would never look at it again.
  const tookOverQueue = Array.isArray(page.value) && !Array.isArray(value);
  const isUnfinished = member?.stage === PARSING && !tookOverQueue;
  return Boolean(member) && page.value !== undefined && (isUnfinished || PAGES_OWN.includes(name));
}

export function isVisible(version: Version, variable: Variable, viewer: Member | undefined): boolean {
  const { member, value, old } = version;
  if (!member || !viewer) return !isBorrowed(version, variable);
  const isSetting = does(member.past, variable.name, SETS);
  if (member.place > viewer.place && isParsing(viewer)) {
    // Two copies of a library, or two tags with one number, would be worse than a wrong order.
    return !isSetting && (isCount(version) || (old === undefined && isObject(value)));
  }
  // What a tag has counted or added up passes on to the next at once.
  const buildsOn = isCount(version) || (typeof value === 'string' && value.startsWith(old as string));
  return (buildsOn && !isSetting) || !isBorrowed(version, variable);
}

/** The version that `viewer` would see inline. With no viewer it is the one that the page sees. */
export const versionFor = (variable: Variable, viewer?: Member) =>
  versionBy(variable, viewer) ?? variable.versions.findLast((version) => isVisible(version, variable, viewer))!;

/** Notes that `member` has put `value` in place. */
export function addVersion(variable: Variable, member: Member, value: unknown): void {
  const { versions, current } = variable;
  const own = versionBy(variable, member);
  const old = own ? own.old : current.value;
  const isGivenBack = own && isObject(own.value) && value === old;
  variable.current = { member, value, old };

  // A tag that is gone keeps its value only while that is the one beneath.
  const kept = versions.filter(
    (version) => version !== own && (version === current || !version.member?.tag.signal.aborted),
  );
  if (!isGivenBack) kept.push(variable.current);
  variable.versions = kept.sort((a, b) => (a.member?.place ?? 0) - (b.member?.place ?? 0)) as Variable['versions'];
}
