// What relates a tag to another, and so makes it wait.

import { hasPendingScripts } from '../engine/finish-tag.js';
import { LOADED, READY } from '../engine/schedule.js';
import { hostOf } from '../lib/host-of.js';
import { variables, variablesWhere } from './globals.js';
import type { Member } from './member.js';
import { ASSIGNS, CALLS, DECLARES, does, NEEDS, QUEUES, READS, REQUIRES, REWRITES, SETS, type Usage } from './usage.js';
import { isBorrowed, isObject, isVisible, PAGES_OWN, versionBy } from './variable.js';

/** The wait for a tag that may well be a stranger. A poll's delay brings it to 250 ms. */
export const BRIEF = 230;
/** How long a library's events wait for another tag that it may serve. */
export const EVENTS_WAIT = 2000;

/** The name or host that two tags share, and a bound for the wait in ms, if it ends before the deadline. */
export type Tie = [shared: string, patience?: number];

const commonHost = (a: Member, b: Member) => [...a.hosts].find((host) => b.hosts.has(host));

/** Whether a global, or a method such as `Net.show`, does not exist yet. A `let` or `const` cannot be told from none. */
function isMissing(name: string): boolean {
  const [root, method] = name.split('.') as [string, string?];
  const value = Object.getOwnPropertyDescriptor(window, root)?.value;
  if (method) return isObject(value) && value[method] === undefined;
  return value === undefined && (variables.has(root) || !(root in window));
}

/** The names that code with this `usage` reads, which do not exist and are not its tag's to make. */
export const missingNames = (member: Member, usage: Usage) =>
  [...usage.keys()].filter((name) => {
    const isOwn = [usage, member.usage].some((code) => does(code, name, ASSIGNS | DECLARES));
    return !isOwn && does(usage, name, name.includes('.') ? REQUIRES : READS) && isMissing(name);
  });

function tieByName(member: Member, earlier: Member, usage: Usage, name: string): Tie | undefined {
  if (!does(usage, name, READS) || does(member.past, name, SETS) || PAGES_OWN.includes(name)) return undefined;

  // The earlier tag has yet to assign it.
  if (does(earlier.usage, name, ASSIGNS) && !does(earlier.past, name, ASSIGNS)) return [name];

  // It is an object that the earlier tag may read hops later. But strangers, too, push to the page's analytics.
  if (does(usage, name, REWRITES | QUEUES) && does(earlier.usage, name, READS)) {
    return does(usage, name, REWRITES) || member.loadsScripts ? [name] : [name, BRIEF];
  }

  const variable = variables.get(name);
  const version = variable && !versionBy(variable, member) && versionBy(variable, earlier);
  if (!version) return undefined;
  // A value of the page's that it has changed may yet be changed back.
  if (!isObject(version.value)) return isVisible(version, variable, member) ? undefined : [name];
  // It is a library, whose data may come a hop later. Once the earlier tag has called it, what comes is its own ad.
  const isReady = does(earlier.past, name, CALLS);
  return isReady || isBorrowed(version, variable) ? [name, BRIEF] : [name];
}

/** Why `member` must wait for `earlier` before it runs inline code with this `usage`. */
export function inlineTie(member: Member, earlier: Member, usage: Usage): Tie | undefined {
  // A tag with scripts of its own looks no further than its hosts, unless it would fail at once.
  const mayDefine = (name: string) =>
    does(usage, name, REQUIRES) ||
    !member.loadsScripts ||
    (does(member.usage, name, NEEDS) && commonHost(member, earlier));
  const name = missingNames(member, usage).find(mayDefine);
  if (name) return [name];
  const ties = [...usage.keys()].map((name) => tieByName(member, earlier, usage, name));
  return ties.find((tie) => tie && !tie[1]) ?? ties.find(Boolean);
}

/** An external script cannot be read, so those from one host keep their order, hop by hop. */
export function externalTie({ ran }: Member, earlier: Member, address: string): Tie | undefined {
  const host = hostOf(address)!;
  const isBehind = earlier.ran.length <= ran.length;
  const mayBeLibrary = !ran.length && !earlier.ran[0]?.startsWith(address.split('?')[0]!);
  return earlier.hosts.has(host) && (isBehind || mayBeLibrary) ? [host, BRIEF] : undefined;
}

/** Why the events of `member` wait until `other` has come to `stage`: a library may serve both from one. */
export function eventTie(member: Member, other: Member, stage: number): Tie | undefined {
  const hasCome = stage === LOADED ? other.stage >= READY && !hasPendingScripts(other.tag) : other.stage >= stage;
  if (hasCome) return undefined;

  const defined = variablesWhere((variable) => isObject(versionBy(variable, member)?.value));
  const used = defined.find(({ name }) => does(other.usage, name, READS));
  // What its async and deferred scripts define is not on record.
  const { progress, content } = member.tag;
  const mayHaveLibrary =
    defined.length || progress.scripts.length > member.ran.length || content?.querySelector('[defer]');
  const shared = used?.name ?? commonHost(member, other);
  return shared && mayHaveLibrary ? [shared, EVENTS_WAIT] : undefined;
}
