// What may relate a tag to another, and so makes it wait. These are questions: asking them changes nothing.

import { hasPendingScripts } from '../engine/finish-tag.js';
import { hasReached, type Milestone } from '../engine/schedule.js';
import type { WaitCode } from '../engine/tag-status.js';
import type { Globals } from './globals.js';
import { type Member, type NextScript, setsAfresh, sharedHost } from './member.js';
import { isMissing, isObject, valueOf } from './names.js';
import type { Uses } from './scan/uses.js';

/** For each kind of tie, how long the other tag's server may be silent, in ms. Its deadline ends any wait. */
export const BOUNDS: Record<WaitCode, number> = {
  'needs-name': Infinity,
  'shares-name': 1000,
  'shares-script': 1000,
  'shares-host': 250,
  // The slower unit gets no ad at all if the library's one handler runs without it.
  'shares-events': 5000,
};

export interface Tie {
  kind: WaitCode;
  /** The name, host or address that the two may share. */
  shared: string;
  /** If the wait runs out and the other tag goes on after all, an ad may be wrong. */
  isRisky?: boolean;
}

/** A tag's next stretch of inline code, as far as it concerns any earlier tag. */
export interface Wants {
  /** A missing name without which it would throw. */
  needed?: string;
  /** A name that any earlier tag may yet define or prepare. */
  guessed?: string;
}

function find<Item>(items: Iterable<Item>, tieFor: (item: Item) => Tie | undefined): Tie | undefined {
  for (const item of items) {
    const tie = tieFor(item);
    if (tie) return tie;
  }
  return undefined;
}

/** Two copies of one snippet differ in their values, but use the same names and scripts. */
const loadsSameScripts = (member: Member, earlier: Member) =>
  member.addressShapes.size > 0 && [...member.addressShapes].every((shape) => earlier.addressShapes.has(shape));

/** Some networks put the zone's number in the name of each setting, as in `width1234`. */
function hasNumberedTwin(name: string, { uses }: Member): boolean {
  const withoutNumber = (text: string) => text.replace(/\d+/g, '0');
  return /\d/.test(name) && [...uses.keys()].some((other) => withoutNumber(other) === withoutNumber(name));
}

function tieByName(member: Member, earlier: Member, unrun: Uses, name: string): Tie | undefined {
  const use = member.uses.get(name)!;
  const theirs = earlier.uses.get(name) ?? earlier.past.get(name);
  const tie: Tie = { kind: 'shares-name', shared: name };
  if (unrun.get(name)?.assigns) return tie;

  if (use.assigns) {
    // The earlier tag gets its own value back, but only in a turn, and only if it has one.
    const keepsOwn =
      (setsAfresh(earlier.past, name) || earlier.assigned.has(name)) && !earlier.nextScript?.runsOutOfTurn;
    if (!keepsOwn && (unrun.has(name) || earlier.assigned.has(name))) return tie;
    // One script may read a setting that only this tag makes.
    if (!theirs && !earlier.assigned.has(name) && loadsSameScripts(member, earlier) && !hasNumberedTwin(name, earlier))
      return { ...tie, isRisky: isMissing(name) || !use.reads };
  }
  if (!use.reads || !(theirs || earlier.assigned.has(name))) return undefined;

  const isOrWillBeObject = isObject(valueOf(name)) || (isMissing(name) && (use.operates || use.changes));
  // Strangers push to the page's analytics too, and there the order does no harm.
  const isRisky = use.changes && (use.operates || Boolean(sharedHost(member, earlier)));
  return isOrWillBeObject ? { ...tie, isRisky } : undefined;
}

/** Why `member` must wait for `earlier` before it parses on and runs inline code. */
export function parsingTie(member: Member, earlier: Member, { needed, guessed }: Wants): Tie | undefined {
  if (needed) return { kind: 'needs-name', shared: needed };
  const unrun = earlier.usesOf(earlier.unrun);
  const tie = find(member.uses.keys(), (name) => tieByName(member, earlier, unrun, name));
  return tie ?? (guessed === undefined ? undefined : { kind: 'shares-name', shared: guessed });
}

/** Why `member` must wait for `earlier` before it starts. External scripts cannot be read, so a host has to speak for them. */
export function hostTie(member: Member, earlier: Member, globals: Globals): Tie | undefined {
  const host = sharedHost(member, earlier);
  if (!host) return undefined;
  if (earlier.nextScript?.runsOutOfTurn) return { kind: 'shares-script', shared: earlier.nextScript.address };
  const mayReadAnswer = !earlier.hops && [...member.uses.values()].some(({ reads }) => reads);
  const mayOverlap = loadsSameScripts(member, earlier) && !mayReadAnswer && !globals.hasReplacedObject(earlier);
  return mayOverlap ? undefined : { kind: 'shares-host', shared: host };
}

/** Why `member` must wait for `earlier` before it runs `script`. The scripts of one host keep their order, hop by hop. */
export function scriptTie(member: Member, earlier: Member, { address, host }: NextScript): Tie | undefined {
  // An answer that cannot be cached serves one tag, so those that want the same address queue for it.
  if (earlier.nextScript?.address === address) return { kind: 'shares-script', shared: address };
  return earlier.hosts.has(host) && earlier.hops <= member.hops ? { kind: 'shares-host', shared: host } : undefined;
}

/** Why the load events of `member` wait until `other` has come as far: a library may serve both from one. */
export function eventTie(member: Member, other: Member, milestone: Milestone): Tie | undefined {
  const hasCome =
    milestone === 'loaded'
      ? hasReached(other.milestone, 'ready') && !hasPendingScripts(other.tag)
      : hasReached(other.milestone, milestone);
  if (hasCome) return undefined;

  const libraries = [...member.assigned].filter((name) => isObject(valueOf(name)));
  // What its async and deferred scripts define is not on record.
  const { progress, content } = member.tag;
  const mayHaveLibrary = libraries.length || progress.scripts.length > member.hops || content?.querySelector('[defer]');
  const shared = libraries.find((name) => other.uses.get(name)?.reads) ?? sharedHost(member, other);
  return shared && mayHaveLibrary ? { kind: 'shares-events', shared } : undefined;
}
