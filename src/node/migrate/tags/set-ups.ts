// Finds what prepares a tag: the inline scripts and the settings files before it.
import { rootOf } from '../code/effects.js';
import { MASK } from '../source/ranges.js';
import type { Groups } from './groups.js';
import { LIBRARY_GLOBALS, PAGE_STUBS } from './known-scripts.js';
import { addTo } from './lists.js';
import {
  isLibraryFile,
  isNamedAfter,
  isSettingsFile,
  namesAPreparation,
  namesASetting,
  namesAUnit,
  namesThePage,
  withoutQuery,
} from './names.js';
import type { Origins } from './origins.js';
import { type Group, needed, type Script } from './script.js';

/** What a script leaves for others: values, functions, and entries in a queue. */
function offersOf({ code, effects }: Script): string[] {
  return code ? [...effects.settings, ...effects.extends, ...effects.changes, ...code.functions.keys()] : [];
}

const isExternal = ({ code, loads }: Script) => !code && loads !== undefined;

const pointsTo = ({ tag }: Group, path: string) =>
  isNamedAfter(path, tag.url) || (namesASetting(path) && !namesThePage(rootOf(path)));

function indexBy(scripts: Script[], keysOf: (script: Script) => Iterable<string>): Map<string, Script[]> {
  const index = new Map<string, Script[]>();
  for (const script of scripts) for (const key of new Set(keysOf(script))) addTo(index, key, script);
  return index;
}

/** Adds each set-up to its tag's group. Where one cannot come along and its values would not last, the tag stays. */
export function groupSetUps(groups: Groups, origins: Origins): void {
  const { scripts } = groups;
  const setters = indexBy(scripts, ({ code, effects }) =>
    code ? [...effects.settings, ...effects.sets, ...code.functions.keys()] : [],
  );
  const pushers = indexBy(scripts, ({ effects }) => [...effects.calls].filter(namesAPreparation));
  const readers = indexBy(scripts, ({ effects }) => effects.reads);
  const pairings = indexBy(scripts.filter(isExternal), (script) => {
    const neighbour = groups.neighbourBefore(script);
    return neighbour && isExternal(neighbour) && neighbour.url !== script.url ? [script.url!] : [];
  });
  const lastSiteScript = scripts.findLastIndex(
    ({ code, url, loads, isTag }) => loads === 'own' || (!code && url !== undefined && !loads && !isTag),
  );

  const isAlwaysPaired = ({ url = '' }: Script) => (pairings.get(url)?.length ?? 0) > 1;
  const isRepeated = (path: string) => (setters.get(path) ?? pushers.get(path) ?? []).length > 1;
  const isReadBy = (group: Group, path: string) => group.scripts.some(({ effects }) => effects.reads.has(rootOf(path)));
  /** Code that cannot be seen may read any global. */
  const readsUnseen = (group: Group) =>
    group.scripts.some(
      ({ loads, effects }) => loads || [...effects.calls].some((path) => origins.isUnknown(rootOf(path))),
    );

  function isInlineSetUp(script: Script, group: Group): boolean {
    const { effects, piece } = script;
    const offers = offersOf(script);
    const calls = [...effects.calls];
    if (effects.writes || [...offers, ...calls].some((path) => PAGE_STUBS.has(rootOf(path)))) return false;

    const preparations = calls.filter(
      (path) =>
        namesAPreparation(path) && (namesAUnit(path) || isNamedAfter(path, group.tag.url) || path.endsWith('.push')),
    );
    const parts = [...offers, ...preparations].filter((path) => readsUnseen(group) || isReadBy(group, path));
    const hasEvidence = parts.some((path) => pointsTo(group, path) || isReadBy(group, path));
    const usesLibrary = calls.some((path) => LIBRARY_GLOBALS.has(rootOf(path)));
    if (!parts.length || calls.some((path) => namesThePage(path) && !effects.settings.size)) return false;
    if ((effects.touchesPage || effects.listens) && (!hasEvidence || usesLibrary || !effects.settings.size))
      return false;
    if (parts.some(isRepeated)) return true;

    // What is set once lasts, so it may as well stay, where the page and other tags are sure to find it.
    const isOutside = (reader: Script) => reader !== script && groups.of(reader) !== group;
    const isShared = offers.some((path) => readers.get(rootOf(path))?.some(isOutside));
    if (isShared) return isExternal(group.tag) && [...effects.settings].some((path) => pointsTo(group, path));
    if (hasEvidence) return true;
    const isForSite = parts.every(namesThePage) || (lastSiteScript > script.index && !piece.text.includes(MASK));
    return !isForSite && effects.settings.size > 0;
  }

  function isSettingsFor(script: Script, { tag }: Group): boolean {
    if (!isExternal(script) || !tag.loads || withoutQuery(script.url!) === withoutQuery(tag.url ?? '')) return false;
    if (script.loads === 'third party') return isSettingsFile(script.url) || isLibraryFile(script.url);
    if (script.loads !== 'own' || script.piece.isInHead) return false;
    return isAlwaysPaired(tag) || (isSettingsFile(script.url) && namesAUnit(withoutQuery(script.url!)));
  }

  function takeSetUps(group: Group): void {
    let script = groups.neighbourBefore(group.scripts[0]!);
    while (script) {
      const other = groups.of(script);
      const isSetUp = script.code
        ? !other && isInlineSetUp(script, group)
        : isSettingsFor(script, group) && (other || script.loads === 'own');
      if (!isSetUp || !groups.join(group, script) || other) return;
      script = groups.neighbourBefore(script);
    }
  }

  /** Has a tag wait for the slot before it, if that holds its settings file or its set-up. */
  function awaitSetUps(group: Group): void {
    const first = group.scripts[0]!;
    const previous = scripts[first.index - 1];
    const other = groups.of(previous);
    if (!previous || !other || !isExternal(first)) return;
    const isLateSetUp =
      previous.code &&
      !previous.isTag &&
      groups.neighbourBefore(first) &&
      [...previous.effects.settings].some((path) => pointsTo(group, path) && !isNamedAfter(path, other.tag.url));
    if (isLateSetUp || isSettingsFor(previous, group)) group.after.add(other);
  }

  /** The scripts between this tag and the one before, whose values the page sets again before a slot would run. */
  function strandedSetUp(group: Group): Script | undefined {
    const first = group.scripts[0]!;
    const stretch = [];
    for (let index = first.index - 1; index >= 0; index--) {
      const script = scripts[index]!;
      if (groups.of(script) || script.loads === 'third party' || script.piece.isInHead !== first.piece.isInHead) break;
      stretch.push(script);
    }
    const isSetHere = (path: string) =>
      group.scripts.some(({ effects }) => effects.settings.has(path) || effects.sets.has(path));
    const isInStretch = ({ index }: Script) => index < first.index && index >= first.index - stretch.length;
    const isSetElsewhere = (path: string) => ![setters.get(path)![0]!, setters.get(path)!.at(-1)!].every(isInStretch);
    const isForTag = (path: string) =>
      pointsTo(group, path) ||
      (first === group.tag && !first.standing && !readers.has(rootOf(path)) && !namesThePage(path));
    const neighbour = groups.neighbourBefore(first);

    return stretch.find((script) => {
      if (!script.code) return script === neighbour && isAlwaysPaired(first) && isSettingsFor(script, group);
      // A template's loop or a second use of a partial sets other values in the same lines.
      const varies = script === neighbour && script.piece.text.includes(MASK);
      return [...script.effects.settings].some(
        (path) => !isSetHere(path) && isForTag(path) && (varies || isSetElsewhere(path)),
      );
    });
  }

  for (const group of groups.all) takeSetUps(group);
  for (const group of groups.all) {
    awaitSetUps(group);
    const stranded = readsUnseen(group) && strandedSetUp(group);
    if (stranded)
      group.reason ??= needed(
        `its set-up on line ${groups.page.lineOf(stranded.piece.start)} cannot go into the slot, and is set again elsewhere`,
      );
  }
}
