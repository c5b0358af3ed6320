// The names that a tag's next inline code wants from the tags before it, whichever those are.

import type { Globals } from './globals.js';
import type { Member } from './member.js';
import { isDeclaredOutsideWindow, isMissing, isObject, lacksMethod, sourceOf, valueOf } from './names.js';
import { elementNamesIn } from './scan/markup.js';
import { addUse, scan, type Use, type Uses } from './scan/uses.js';

/** A longer function is a library's, and no small helper round an ad call. */
const LONGEST_HELPER = 2000;

/**
 * `uses`, and what the page's functions that it calls will use. Only a declared function is read, since the names in
 * any other may be those of its closure.
 */
function withHelpers(uses: Uses): Uses {
  const all: Uses = new Map();
  for (const [name, use] of uses) addUse(all, name, use);
  for (const [name, { operatesAtOnce }] of all) {
    const source = operatesAtOnce ? sourceOf(valueOf(name)) : '';
    const isDeclared =
      source.startsWith(`function ${name}`) && !Object.getOwnPropertyDescriptor(window, name)?.configurable;
    if (!isDeclared || source.length > LONGEST_HELPER) continue;
    for (const [inner, use] of scan(`(${source})()`)) addUse(all, inner, use);
  }
  return all;
}

/** The uses in `scripts` of names that the tag does not make itself. */
function foreignUses(member: Member, scripts: string[]): [string, Use][] {
  const elementNames = elementNamesIn(scripts.join());
  const isOwn = (name: string, { assigns }: Use) =>
    assigns || member.past.get(name)?.assigns || member.elementNames.has(name) || elementNames.has(name);
  return [...withHelpers(member.usesOf(scripts))].filter(([name, use]) => use.reads && !isOwn(name, use));
}

/** The missing global or method, if any, for want of which `code` would throw now. */
export function neededName(member: Member, code: string): string | undefined {
  for (const [name, { needs, operates, changes, neededMethods }] of foreignUses(member, [code])) {
    const wouldThrow = needs && isMissing(name) && (operates || changes || !(name in window));
    if (wouldThrow && !isDeclaredOutsideWindow(name)) return name;
    const method = neededMethods?.find((method) => lacksMethod(name, method));
    if (method) return `${name}.${method}`;
  }
  return undefined;
}

/** A name in `scripts` that an earlier tag may yet define or prepare. */
export function guessedName(member: Member, scripts: string[], globals: Globals): string | undefined {
  function isWanted([name, { operates, operatesAtOnce }]: [string, Use]): boolean | undefined {
    // With no script of its own, a tag lives on what others provide, perhaps by way of the page's code.
    if (!member.loadsScripts)
      return isMissing(name) || (operatesAtOnce && isObject(valueOf(name)) && !globals.isAssignedByTag(name));
    // A function that is left for later is most likely meant for the tag's own async library.
    return isMissing(name) && (operatesAtOnce || (operates && !member.loadsAsyncScripts));
  }
  return foreignUses(member, scripts).find(isWanted)?.[0];
}
