// Where a global comes from that no inline script defines.
import { type Effects, rootOf } from '../code/effects.js';
import type { Groups } from './groups.js';
import { categoryOf, JQUERY_FILE, LIBRARY_GLOBALS, PAGE_STUBS, vendorUrlOf } from './known-scripts.js';
import {
  areFilesOfOneWidget,
  asksForAUnit,
  isNamedAfter,
  looksLikeAPackage,
  namesAnAd,
  namesAThirdParty,
  namesItsVendor,
  namesThePage,
} from './names.js';
import type { Script } from './script.js';

export interface Origin {
  /** Every third party's script that may define the name. They all stay if the code that uses it does. */
  suspects: Script[];
  /** The script that most likely defines it. It decides whether that code is a tag's call. */
  owner?: Script;
  /** The name points to the owner, or nothing else can define it. Otherwise the owner only stands right before. */
  isSure?: boolean;
  /** Nothing but their place speaks against the suspects, so `--trust` clears them. */
  isDoubt?: boolean;
  /** The code only asks whether the name exists. */
  isOnlyTested?: boolean;
}

/** Only so many earlier scripts of each party are searched, which keeps the time in step with the page. */
const NEARBY = 100;
/** In characters. A player's tag has about a thousand between its script and its call. */
const LONGEST_TAG = 2000;

const isThirdParty = ({ loads }: Script) => loads === 'third party';
const isPages = ({ loads }: Script) => loads === 'own' || loads === 'library';
/** `ADS_addSlot` and `ADS_fillSlot` come from one file. */
const familyOf = (name: string) => /^[a-z]{2,}_/i.exec(name)?.[0] ?? name;

/** It is told each script in the page's order, and answers for the place that it has reached. */
export class Origins {
  /** What inline scripts define anywhere in the page, and what they have defined so far. */
  readonly #everDefined = new Set<string>();
  readonly #defined = new Set<string>();
  readonly #objects = new Set<string>();
  /** The names that have turned out to be a tag's, by family. */
  readonly #learnt = new Map<string, Pick<Origin, 'owner' | 'isSure'>>();
  /** For each global, the first script that cannot have run without it. No later script is its source. */
  readonly #firstNeeds = new Map<string, Script>();
  readonly #externals: Script[] = [];

  constructor(private readonly groups: Groups) {
    for (const { code } of groups.scripts) {
      const units = code ? [code.own, code.handlers, ...code.functions.values()] : [];
      for (const name of [...(code?.declares ?? []), ...units.flatMap(({ defines }) => [...defines])])
        this.#everDefined.add(name);
    }
    // In this mode Google's ads are written where their commands stand, so the page's queue cannot wait for the library.
    if (groups.page.masked.includes('enableSyncRendering')) this.#everDefined.delete('googletag');
  }

  isUnknown = (name: string) => !this.#everDefined.has(name) && !this.groups.page.selectors.has(`#${name}`);

  pass(script: Script): void {
    const { effects, code, loads } = script;
    for (const name of [...effects.defines, ...(code?.declares ?? [])]) this.#defined.add(name);
    for (const name of effects.objects) this.#objects.add(name);
    for (const name of code?.own.certainNeeds ?? [])
      if (!this.#firstNeeds.has(name)) this.#firstNeeds.set(name, script);
    if (!loads) return;
    const alike = this.#externals.filter((other) => other.loads === loads);
    if (alike.length === NEARBY) this.#externals.splice(this.#externals.indexOf(alike[0]!), 1);
    this.#externals.push(script);
    // A tag that loads its script only if a name is missing, as after `if (!window.Acme)`, defines that name.
    for (const name of code?.own.reads ?? [])
      if (!effects.needs.has(name) && this.isUnknown(name)) this.learn(name, { owner: script, isSure: true });
  }

  learn(name: string, { owner, isSure }: Pick<Origin, 'owner' | 'isSure'>): void {
    // Or else one line of the site's that follows a trusted tag would draw all code with that name into slots.
    if (!isSure && owner?.standing === 'trusted' && this.#isNamedAfterOwnFile(name)) return;
    if (owner && !this.#learnt.has(familyOf(name))) this.#learnt.set(familyOf(name), { owner, isSure });
  }

  /** The origin of each global, method and jQuery plugin that this code uses and that no inline script provides. */
  of({ reads, needs, calls, methods, plugins, defines }: Effects, user?: Script): Map<string, Origin> {
    // A script further down may define it in time for a callback, but not for code that runs at once.
    const isTooEarly = (name: string) =>
      user?.code?.own.certainNeeds.has(name) &&
      this.#everDefined.has(name) &&
      !this.#defined.has(name) &&
      !defines.has(name) &&
      !user.code.declares.has(name);
    const isLacking = (member: string) => !this.#everDefined.has(`.${member}`) && !(member in Array.prototype);
    const names = [
      ...[...reads].filter((name) => this.isUnknown(name) || isTooEarly(name)),
      ...[...methods].filter((path) => this.#objects.has(rootOf(path)) && isLacking(path.split('.')[1]!)),
      ...[...plugins].filter(isLacking).map((name) => `$.${name}`),
    ];
    return new Map(
      names.map((name) => {
        const isOnlyTested = reads.has(name) && !needs.has(name) && !calls.has(`${name}.push`);
        return [name, isOnlyTested ? { ...this.#byName(name), isOnlyTested } : this.#originOf(name, user)];
      }),
    );
  }

  #candidatesFor(name: string): Script[] {
    const limit = this.#firstNeeds.get(name)?.index ?? Infinity;
    return this.#externals.filter(({ index }) => index < limit);
  }

  #isNamedAfterOwnFile(name: string): boolean {
    return this.#candidatesFor(name).some((script) => isPages(script) && isNamedAfter(name, script.url));
  }

  /** What the name alone says, or an earlier use of it. */
  #byName(name: string): Origin {
    const tags = this.#candidatesFor(name).filter(isThirdParty);
    const { owner: first = tags.findLast(({ url }) => isNamedAfter(name, url)), isSure = true } =
      this.#learnt.get(familyOf(name)) ?? {};
    // A script that is loaded again before each call defines the name again.
    const owner = first && this.#externals.findLast(({ url }) => url === first.url);
    return owner
      ? { owner, isSure, suspects: [owner, ...tags.filter((tag) => areFilesOfOneWidget(tag, owner))] }
      : { suspects: [] };
  }

  /** The one rule: every earlier third party is suspected, but for one that is known, if the name can be another's. */
  #originOf(name: string, user: Script | undefined): Origin {
    const named = this.#byName(name);
    const root = rootOf(name);
    if (this.#learnt.has(familyOf(name)) || PAGE_STUBS.has(root) || (named.owner && vendorUrlOf(root))) return named;

    const candidates = this.#candidatesFor(name);
    const tags = candidates.filter(isThirdParty);
    const strangers = tags.filter(({ standing }) => !standing);
    const others = candidates.filter(isPages);
    // A vendor's very name can come only from that vendor's files, on whatever host.
    const isRival = ({ url }: Script) => !namesItsVendor(name, named.owner!.url) || isNamedAfter(name, url);
    if (named.owner) return { ...named, suspects: [...named.suspects, ...strangers.filter(isRival)] };
    if (LIBRARY_GLOBALS.has(name) && others.length)
      return { suspects: strangers.filter(({ url }) => looksLikeAPackage(url)) };

    const neighbour = this.#firstNeeds.has(name) || LIBRARY_GLOBALS.has(root) ? undefined : this.#loaderBefore(user);
    if (!this.groups.page.isPartial && others.every(({ url = '' }) => JQUERY_FILE.test(url))) {
      const suspects = strangers.length ? strangers : tags;
      const owner = neighbour ?? (tags.length === 1 ? tags[0] : undefined);
      return { suspects: owner ? [owner, ...suspects] : suspects, owner, isSure: true };
    }
    if (namesThePage(name)) return named;

    // An ad script in the head has no place to draw in, so it is there for later calls.
    const isAdLibrary = ({ piece, host, standing }: Script) =>
      piece.isInHead && (categoryOf(host) === 'ad' || standing === 'trusted');
    const likely = [neighbour ?? [], namesAnAd(name) ? tags.filter(isAdLibrary).reverse() : []].flat();
    const isCloseBy = ({ piece }: Script) => user !== undefined && user.piece.start - piece.end < LONGEST_TAG;
    // Vendors mark their globals with an underscore, so even a known tag is suspected of one that closely follows it.
    const isMarked = /^_[^_]/.test(name) && !this.#firstNeeds.has(name);
    const marked = isMarked ? candidates.slice(-1).filter(isThirdParty).filter(isCloseBy) : [];
    // A unit that is drawn in place is no library of the site's, but code close by may be part of its tag.
    const mayDefineIt = (tag: Script) =>
      tag.piece.isInHead || !asksForAUnit(tag) || namesAThirdParty(name) || isCloseBy(tag);
    const suspects = [...likely, ...marked, ...(this.#isNamedAfterOwnFile(name) ? [] : strangers.filter(mayDefineIt))];
    // The callback in a feed's address comes from the script that was loaded for it.
    const isSure = user !== undefined && !user.code;
    return { suspects, owner: likely[0], isSure, isDoubt: !isSure };
  }

  /** The third party's script that this one follows, with nothing but calls to it between. A feed may stand further off. */
  #loaderBefore(user: Script | undefined): Script | undefined {
    const before = user?.code ? this.groups.neighbourBefore(user) : user && this.#externals.at(-1);
    if (before && isThirdParty(before)) return before;
    const { scripts = [], serves } = this.groups.of(before) ?? {};
    const loader = scripts.findLast(isThirdParty) ?? serves;
    // A known tag that has had its call is complete. An ad library takes many.
    return loader?.standing === 'known' && categoryOf(loader.host) !== 'ad' ? undefined : loader;
  }
}
