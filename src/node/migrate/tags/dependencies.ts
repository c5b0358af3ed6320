// Finds what each script needs of the tags before it. A tag stays if code that stays needs it.
import { analyseCode } from '../code/analyse-code.js';
import { type Effects, noEffects, rootOf } from '../code/effects.js';
import type { PageFunctions } from '../code/page-functions.js';
import type { Page } from '../source/page.js';
import { MASK } from '../source/ranges.js';
import type { Origins } from './calls.js';
import type { Definers } from './definers.js';
import { trimmedEnd } from './gaps.js';
import type { Groups } from './groups.js';
import { PAGE_STUBS } from './known-scripts.js';
import type { Group, Script } from './script.js';
import { selectorsIn } from './written-markup.js';

interface Need {
  group: Group;
  /** What is done with what, as in "uses Chartly". */
  what: string;
  /** The loader would not see this need in the tag's code. */
  isHidden?: boolean;
}

const TAG_OUTPUT = /^([#.]|(iframe|ins)$)/;

const providedBy = ({ sets, extends: extended, changes }: Effects) => [...sets, ...extended, ...changes];

function addTo<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  if (!lists.has(key)) lists.set(key, []);
  lists.get(key)!.push(item);
}

/** For each `#id` and `.class`, the groups whose slots would hold such an element. */
function writersBySelector({ all, page }: Groups): Map<string, Group[]> {
  const writers = new Map<string, Group[]>();
  for (const group of all) {
    const written = group.scripts.map(({ effects }) => (effects.writes ? effects.text : ''));
    const markup = page.masked.slice(group.start, group.end).replace(/(<script[^<>]*>)[^]*?(<\/script|$)/gi, '$1');
    for (const selector of new Set(selectorsIn([markup, ...written].join(' ')))) addTo(writers, selector, group);
  }
  return writers;
}

/** The `#id` of the element that opens right before a tag. */
function containerOf({ masked }: Page, start: number): string[] {
  const end = trimmedEnd(masked, start);
  const opener = masked[end - 1] === '>' ? masked.slice(masked.lastIndexOf('<', end - 1), end) : '';
  return selectorsIn(opener).filter((selector) => selector.startsWith('#'));
}

export class Dependencies {
  readonly #needs = new Map<Script, Need[]>();
  readonly #writers: Map<string, Group[]>;
  /** For each global, the script that has last given it a value. */
  readonly #providers = new Map<string, Script>();
  /** For each global, the groups that read it and that no script outside a slot has overtaken yet. */
  readonly #readers = new Map<string, Group[]>();

  /** What the page's scripts need before anything defines it, and so need in a callback. */
  readonly #neededLater = noEffects();

  constructor(
    private readonly groups: Groups,
    private readonly definers: Definers,
    private readonly origins: Origins,
  ) {
    this.#writers = writersBySelector(groups);
    for (const script of groups.scripts) {
      const own = groups.of(script);
      const needs = [...this.#globalNeeds(script), ...this.#markupNeeds(script)];
      this.#needs.set(
        script,
        needs.filter(({ group }) => group !== own),
      );
      if (!own && script.effects.touchesPage) this.#noteCallbackNeeds(script);
      for (const name of script.effects.reads) if (own && !this.#isFrom(own, name)) addTo(this.#readers, name, own);
      for (const name of providedBy(script.effects)) if (!PAGE_STUBS.has(name)) this.#providers.set(name, script);
    }
    for (const readers of this.#readers.values()) readers.reverse();
  }

  /** Gives a reason to each group that must stay, and has the others wait where the loader would not. */
  settle(functions: PageFunctions): void {
    const { groups } = this;
    const staying = groups.scripts.filter((script) => !groups.of(script) || groups.of(script)!.reason);
    function keep(group: Group, reason: string): void {
      if (group.reason) return;
      group.reason = reason;
      staying.push(...group.scripts);
    }

    for (const { group, what } of this.#laterNeeds(functions)) keep(group, `the page's own code ${what}`);
    for (const script of staying) {
      const line = groups.page.lineOf(script.piece.start);
      const own = groups.of(script);
      const who = own ? `the tag on line ${line} stays, and` : `the page's own code on line ${line}`;
      for (const { group, what } of [...this.#needs.get(script)!, ...this.#overtaken(script)])
        keep(group, `${who} ${what}`);
      for (const group of own?.after ?? []) keep(group, `${who} needs it`);
    }
    for (const [script, needs] of this.#needs)
      for (const { group, isHidden } of needs)
        if (isHidden && group.start < script.piece.start) groups.of(script)?.after.add(group);
  }

  #noteCallbackNeeds(script: Script): void {
    for (const name of script.effects.needs) {
      if (this.#providers.has(name) || this.origins.get(script)!.get(name)?.scripts.length) continue;
      this.#neededLater.reads.add(name);
      this.#neededLater.needs.add(name);
    }
  }

  #isFrom(group: Group, name: string): boolean {
    return this.groups.of(this.#providers.get(name)) === group;
  }

  #need(script: Script | undefined, what: string, isHidden?: boolean): Need[] {
    const group = this.groups.of(script);
    return group ? [{ group, what, isHidden }] : [];
  }

  #globalNeeds(script: Script): Need[] {
    const { groups } = this;
    const { reads, calls } = script.effects;
    const called = new Set([...calls].map(rootOf));
    const loadedHosts = (groups.of(script)?.scripts ?? []).filter(({ loads }) => loads).map(({ host }) => host);

    return [...new Set([...reads, ...this.origins.get(script)!.keys()])].flatMap((name) => {
      const isInOwnCode = script.code?.own.reads.has(name);
      const provider = this.#providers.get(name);
      if (provider) {
        // A slot's first inline scripts run in the page's order. Those after an external script may come late.
        const comesLate = groups.of(provider)?.scripts.some(({ loads, index }) => loads && index < provider.index);
        return this.#need(provider, `uses ${name}`, comesLate && !(isInOwnCode && called.has(name)));
      }
      const { scripts = [], evidence } = this.origins.get(script)!.get(name) ?? {};
      return scripts.flatMap((definer) => {
        const isStranger = loadedHosts.length > 0 && !loadedHosts.includes(definer.host);
        const isHidden = evidence === 'name' && script.effects.needs.has(name) && (!isInOwnCode || isStranger);
        return this.#need(definer, `${evidence === 'doubt' ? 'may use its' : 'uses'} ${name}`, isHidden);
      });
    });
  }

  /** Takes the writers of what `effects` looks for. Each is given once, since it then stays. */
  #writersOf({ lookups, reads, text }: Effects): Need[] {
    const strings = lookups.has('*') ? text.split(MASK).map((string) => string.replace(/^#/, '')) : [];
    const selectors = [...lookups, ...[...reads, ...strings].map((name) => `#${name}`)];
    return selectors.flatMap((selector) => {
      const writers = this.#writers.get(selector) ?? [];
      this.#writers.delete(selector);
      return writers.map((group) => ({ group, what: `uses ${selector}, which it writes` }));
    });
  }

  #markupNeeds(script: Script): Need[] {
    const { groups } = this;
    if (groups.of(script)) return [];
    // What an external script writes cannot be seen, but an element that the page lacks must come from somewhere.
    const sought = [...script.effects.lookups].filter((selector) => TAG_OUTPUT.test(selector));
    const isMissing = (selector: string) => !groups.page.selectors.has(selector) && !this.#writers.has(selector);
    const ownWrites = new Set(selectorsIn(script.effects.text));
    const missesAll = sought.length > 0 && sought.every((selector) => isMissing(selector) && !ownWrites.has(selector));
    const neighbour = missesAll ? groups.neighbourBefore(script) : undefined;
    const previous = groups.scripts[script.index - 1];
    const container =
      groups.of(previous) && containerOf(groups.page, groups.of(previous)!.start).find((id) => sought.includes(id));
    return [
      ...this.#writersOf(script.effects),
      ...this.#need(container ? previous : undefined, `uses ${container}, which it writes into`),
      ...this.#need(neighbour, `uses ${sought[0]}, which it may write`),
    ];
  }

  /** The earlier groups that would find another value in a global, since this script would now run before them. */
  #overtaken({ effects, piece }: Script): Need[] {
    const needs = [];
    for (const name of [...effects.sets, ...effects.changes]) {
      const readers = PAGE_STUBS.has(name) ? [] : (this.#readers.get(name) ?? []);
      while (readers.length && readers.at(-1)!.end <= piece.start)
        needs.push({ group: readers.pop()!, what: `changes ${name}, which it reads` });
    }
    return needs;
  }

  /** The needs of callbacks and handlers, and of the page's functions that no script is seen to call. */
  #laterNeeds(functions: PageFunctions): Need[] {
    const { groups, definers } = this;
    const needsOf = (effects: Effects, runsAtLoad: boolean, own?: Set<string>): Need[] => [
      ...this.#writersOf(effects),
      ...[...effects.reads].flatMap((name) => {
        if (own?.has(name)) return [];
        const origin =
          definers.byName(name) ?? (runsAtLoad && effects.needs.has(name) ? definers.atEnd(name) : undefined);
        return [this.#providers.get(name), ...(origin?.scripts ?? [])].flatMap((script) =>
          this.#need(script, `uses ${name}`),
        );
      }),
    ];

    const ofHandlers = [...groups.page.handlers].flatMap(([code, runsAtLoad]) =>
      needsOf(functions.follow(analyseCode(code).own), runsAtLoad),
    );
    const ofFunctions = groups.scripts.flatMap((script) => {
      const uncalled = groups.of(script)
        ? []
        : [...(script.code?.functions.values() ?? [])].filter((effects) => !functions.isReached(effects));
      return uncalled.flatMap((effects) => needsOf(effects, false, script.code!.declares));
    });
    return [...needsOf(this.#neededLater, true), ...ofHandlers, ...ofFunctions];
  }
}
