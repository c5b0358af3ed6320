// Classic tags set a global and read it a hop later. By then another tag may have set the same one, so each tag's
// values are kept, and whoever runs is shown those that it would see inline.

import { hasPendingScripts } from '../engine/finish-tag.js';
import { bridgeJQuery } from '../patches/jquery.js';
import { warnOfLateChange } from './late-warnings.js';
import type { Member } from './member.js';
import { ASSIGNS, does, SETS } from './usage.js';
import { addVersion, isObject, PAGES_OWN, type Variable, versionBy, versionFor } from './variable.js';

export const variables = new Map<string, Variable>();

const seenNames = new Set<string>();

/** The tag whose view is in place, if not the page's. */
let viewer: Member | undefined;

export const variablesWhere = (test: (variable: Variable) => unknown) => [...variables.values()].filter(test);
const isPagesOwn = ({ name }: Variable) => PAGES_OWN.includes(name);

function discover(object: object, prefix: string): void {
  for (const key of Object.keys(object)) {
    const name = prefix + key;
    if (seenNames.has(name)) continue;
    seenNames.add(name);
    const { writable, value } = Object.getOwnPropertyDescriptor(object, key)!;
    const current = {};
    // Reading a getter such as `innerWidth` would force a layout. The document lists its named elements as keys.
    if (writable && !(prefix && isObject(value))) {
      variables.set(name, { target: object as Variable['target'], key, name, versions: [current], current });
    }
  }
}

/** Credits `member` with any change. One that no tag made belongs to whoever's value it replaced. */
function record(variable: Variable, member: Member | undefined): void {
  const { target, key, name, current } = variable;
  const value = target[key];
  const isSame = Object.is(value, current.value);
  if (!isSame) bridgeJQuery(value);
  // The page's own code runs during a turn too, and must not lose a count or a flag to the tag.
  const isPagesState = /number|boolean/.test(typeof variable.versions[0].value);
  if (!member || (isPagesState && !does(member.past, name, ASSIGNS))) {
    current.value = value;
  } else if (!isSame) {
    addVersion(variable, member, value);
    warnOfLateChange(variable, member);
  } else if (does(member.past, name, SETS) && current.member && current.member !== member && !isObject(value)) {
    // Two tags may both set `width = 300`, which only their source tells.
    addVersion(variable, member, value);
  }
}

/** Puts in place the value that `member`, or else the page, is to see. */
function show(variable: Variable, member: Member | undefined): void {
  const { target, key, current } = variable;
  variable.current = versionFor(variable, member);
  const { value } = variable.current;
  if (!Object.is(value, current.value)) Reflect.set(target, key, value);
}

function switchView(next: Member | undefined, some: Iterable<Variable>): void {
  for (const variable of some) {
    record(variable, viewer);
    show(variable, next);
  }
  viewer = next;
}

/** Records what has been assigned since the last time, and shows `member` its view, or else the page its own. */
export function showGlobals(member?: Member): void {
  discover(window, '');
  discover(document, 'document.');
  switchView(member, variables.values());
}

/**
 * A timer is shown the globals that its tag has set. A listener for the page's events runs when inline every tag
 * would have run, so it gets only the tag's own jQuery. Callbacks may be frequent, so no others are looked at.
 */
export function enterCallback(member: Member, isTimer: boolean): () => void {
  const own = variablesWhere((variable) => (isTimer || isPagesOwn(variable)) && versionBy(variable, member));
  const outer = viewer;
  switchView(member, own);
  // A turn may have ended in the callback.
  return () => switchView(viewer === member ? outer : viewer, own);
}

/** What a tag has left once it is parsed now stands. */
export const publish = () => showGlobals(viewer);

/** An async script cannot be given a view, but a copy of jQuery that it leaves can be taken back afterwards. */
export function takeBackPagesOwn(member: Member): void {
  for (const variable of variablesWhere(isPagesOwn)) {
    record(variable, member);
    // Its plugins may be on their way.
    if (!hasPendingScripts(member.tag)) show(variable, viewer);
  }
}
