// Finds what each script needs of the tags before it. A tag stays if code that stays needs it.
import { analyseCode } from '../code/analyse-code.js';
import { type Effects, rootOf } from '../code/effects.js';
import type { PageFunctions } from '../code/page-functions.js';
import type { Page } from '../source/page.js';
import { MASK } from '../source/ranges.js';
import type { Uses } from './calls.js';
import { trimmedEnd } from './gaps.js';
import type { Groups } from './groups.js';
import { categoryOf, PAGE_STUBS } from './known-scripts.js';
import { addTo } from './lists.js';
import { areFilesOfOneWidget, isNamedAfter, namesAnAd } from './names.js';
import type { Origin, Origins } from './origins.js';
import { type Group, needed, type Script } from './script.js';
import { selectorsIn } from './written-markup.js';

interface Need {
  group: Group;
  /** What is done with what, as in "uses Chartly". */
  what: string;
  /** The loader would not see this need in the tag's code. */
  isHidden?: boolean;
  /** It is only a doubt about a host that the publisher trusts. It orders two slots, and keeps no tag inline. */
  isCleared?: boolean;
}

const NEARBY_FILES = 10;
const TAG_OUTPUT = /^([#.]|(iframe|ins)$)/;

const drawsNothing = ({ host, standing }: Script) => standing === 'trusted' || categoryOf(host) === 'analytics';

/** The globals that a script gives a value. A default gives none to a global that has one already. */
function providedBy({ sets, extends: extended, defaults, changes }: Effects, earlier: Map<string, Script>): string[] {
  const added = [...extended].filter((name) => !(defaults.has(name) && earlier.has(name)));
  return [...sets, ...added, ...changes].filter((name) => !PAGE_STUBS.has(name));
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
  /** For each script, what it needs before any other provides it. A callback of its may wait for a tag further down. */
  readonly #unprovided = new Map<Script, Set<string>>();

  constructor(
    private readonly groups: Groups,
    private readonly origins: Origins,
    private readonly uses: Uses,
  ) {
    this.#writers = writersBySelector(groups);
    for (const script of groups.scripts) {
      const own = groups.of(script);
      const needs = [...this.#markupNeeds(script), ...this.#globalNeeds(script), ...this.#fileNeeds(script)];
      this.#needs.set(
        script,
        needs.filter(({ group }) => group !== own),
      );
      const { touchesPage, listens, needs: names } = script.effects;
      const hasOwner = (origin?: Origin) => origin?.owner && origin.isSure;
      const isUnprovided = (name: string) => !this.#providers.has(name) && !hasOwner(uses.get(script)!.get(name));
      this.#unprovided.set(script, new Set(touchesPage || listens ? [...names].filter(isUnprovided) : []));
      for (const name of script.effects.reads) if (own && !this.#isFrom(own, name)) addTo(this.#readers, name, own);
      for (const name of providedBy(script.effects, this.#providers)) this.#providers.set(name, script);
    }
    for (const readers of this.#readers.values()) readers.reverse();
  }

  /** Gives a reason to each group that must stay, and has the others wait where the loader would not. */
  settle(functions: PageFunctions): void {
    const { groups } = this;
    const staying = groups.scripts.filter((script) => !groups.of(script) || groups.of(script)!.reason);
    const calls = new Map<Script, Group[]>();
    for (const group of groups.all) if (group.serves) addTo(calls, group.serves, group);
    function keep(group: Group, reason: string): void {
      if (group.reason) return;
      group.reason = needed(reason);
      staying.push(...group.scripts);
    }

    for (const { group, what } of this.#laterNeeds(functions)) keep(group, `the page's own code ${what}`);
    for (const script of staying) {
      const line = groups.page.lineOf(script.piece.start);
      const own = groups.of(script);
      const who = own
        ? `the tag on line ${line} stays, and`
        : `the ${script.code ? "page's own code" : 'script'} on line ${line}`;
      for (const { group, what, isCleared } of [...this.#needs.get(script)!, ...this.#overtaken(script)])
        if (!isCleared) keep(group, `${who} ${what}`);
      for (const group of own?.after ?? []) keep(group, `${who} needs it`);
      for (const group of calls.get(script) ?? []) keep(group, `it calls the tag on line ${line}, which stays`);
    }
    for (const [script, needs] of this.#needs)
      for (const { group, isHidden } of needs)
        if (isHidden && group.start < script.piece.start) groups.of(script)?.after.add(group);
  }

  #isFrom(group: Group, name: string): boolean {
    return this.groups.of(this.#providers.get(name)) === group;
  }

  #need(script: Script | undefined, what: string, kind: Pick<Need, 'isHidden' | 'isCleared'> = {}): Need[] {
    const group = this.groups.of(script);
    return group ? [{ group, what, ...kind }] : [];
  }

  #globalNeeds(script: Script): Need[] {
    const { groups } = this;
    const { reads, needs, calls } = script.effects;
    const called = new Set([...calls].map(rootOf));
    const loadedHosts = (groups.of(script)?.scripts ?? []).filter(({ loads }) => loads).map(({ host }) => host);
    const isInOwnCode = (name: string) => script.code?.own.reads.has(rootOf(name));

    const ofInlineCode = [...reads].flatMap((name) => {
      const provider = this.#providers.get(name);
      // A slot's first inline scripts run in the page's order. Those after an external script may come late.
      const comesLate = groups.of(provider)?.scripts.some(({ loads, index }) => loads && index < provider!.index);
      return this.#need(provider, `uses ${name}`, { isHidden: comesLate && !(isInOwnCode(name) && called.has(name)) });
    });
    const ofFiles = [...this.uses.get(script)!].flatMap(([name, { suspects, owner, isSure, isDoubt }]) =>
      suspects.flatMap((suspect) => {
        const isOwner = suspect === owner && isSure;
        const isStranger = loadedHosts.length > 0 && !loadedHosts.includes(suspect.host);
        // The loader waits for a global that is missing, but cannot see that a method is.
        const isMethod = name.includes('.');
        const isUnseen = !isInOwnCode(name) || isMethod || (isStranger && isNamedAfter(name, suspect.url));
        // The site's own ad function is there at once, but may call the ad library in the head.
        const isHidden = isOwner ? needs.has(rootOf(name)) && isUnseen : suspect.piece.isInHead && namesAnAd(name);
        const isCleared = isDoubt && suspect.standing === 'trusted';
        return this.#need(suspect, `${isOwner ? 'uses' : 'may use its'} ${name}`, { isHidden, isCleared });
      }),
    );
    return [...ofInlineCode, ...ofFiles];
  }

  /** What one file needs of another cannot be seen, so the files of one widget stay together. */
  #fileNeeds(script: Script): Need[] {
    const earlier = script.loads
      ? this.groups.scripts.slice(Math.max(0, script.index - NEARBY_FILES), script.index)
      : [];
    return earlier.flatMap((other) =>
      areFilesOfOneWidget(other, script) ? this.#need(other, 'comes from the same host') : [],
    );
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
    const before = groups.neighbourBefore(script);
    const neighbour = missesAll && !groups.of(before)?.scripts.some(drawsNothing) ? before : undefined;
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

  /** The needs of code that runs once the page has been read. What only a click needs can come later. */
  #laterNeeds(functions: PageFunctions): Need[] {
    const { groups, origins } = this;
    const effectsOf = (code: string) => functions.follow(analyseCode(code).own);
    const needsOf = (effects: Effects, isWanted: (name: string) => boolean, keptFor: (origin: Origin) => Script[]) => {
      const used = origins.of(effects);
      return [...new Set([...effects.reads, ...used.keys()])].filter(isWanted).flatMap((name) => {
        const scripts = [this.#providers.get(name), ...(used.has(name) ? keptFor(used.get(name)!) : [])];
        return scripts.flatMap((script) => this.#need(script, `uses ${name}`));
      });
    };
    const suspectsOf = ({ suspects, isDoubt }: Origin) =>
      suspects.filter(({ standing }) => !isDoubt || standing !== 'trusted');
    const ofLoadHandlers = [...groups.page.loadHandlers]
      .map(effectsOf)
      .flatMap((effects) => [...this.#writersOf(effects), ...needsOf(effects, () => true, suspectsOf)]);

    // The functions that a click leads to are marked as reached, which leaves those that an unseen script may call.
    for (const code of groups.page.readerHandlers) effectsOf(code);
    for (const { code } of groups.scripts) if (code) functions.follow(code.handlers);
    const ofScripts = groups.scripts.flatMap((script) => {
      const { code, effects } = script;
      if (!code || groups.of(script)) return [];
      const uncalled = [...code.functions.values()].filter((body) => !functions.isReached(body));
      const isForCallback = (name: string) =>
        this.#unprovided.get(script)!.has(name) && !code.own.certainNeeds.has(name);
      return [
        ...needsOf(effects, isForCallback, ({ suspects, isSure }) => (isSure ? suspects : [])),
        ...uncalled.flatMap((body) => [
          ...this.#writersOf(body),
          ...needsOf(
            body,
            (name) => !code.declares.has(name),
            ({ owner, isSure }) => (owner && isSure && !owner.standing ? [owner] : []),
          ),
        ]),
      ];
    });
    return [...ofLoadHandlers, ...ofScripts];
  }
}
