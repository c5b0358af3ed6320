import { rootOf } from '../code/effects.js';
import type { Groups } from './groups.js';
import { LIBRARY_GLOBALS, PAGE_STUBS, VENDOR_GLOBALS } from './known-scripts.js';
import {
  fileOf,
  namesADrawing,
  namesAPageFeature,
  namesAThirdParty,
  namesThePage,
  resembles,
  wordsOf,
} from './names.js';
import type { Script } from './script.js';

/** The external scripts that may define a global. */
export interface Origin {
  scripts: Script[];
  /** `name`: its name points to the script. `place`: nothing else explains it. `doubt`: it may as well be the site's. */
  evidence: 'name' | 'place' | 'doubt';
}

// Only so many earlier scripts are searched for a global's source, which keeps the time linear.
const NEARBY = 50;
const JQUERY_METHODS =
  /^(\$|jQuery|show|hide|load|click|ready|html|text|data|find|each|append|toggle|get|post|ajax|css|on|index|map|add|width|height|submit)$/;

/** Works out which external script defines a global that no inline script does. It is told each script in turn. */
export class Definers {
  readonly #origins = new Map<string, Origin>();
  readonly #inlineGlobals = new Set<string>();
  #externals: Script[] = [];
  /** A script that cannot be seen, or the rest of the page around a partial, may define anything. */
  #hasOtherSources: boolean;
  #hasLibrary = false;

  constructor(private readonly groups: Groups) {
    this.#hasOtherSources = groups.page.isPartial;
    for (const { code } of groups.scripts) {
      for (const { sets, extends: extended } of code ? [code.own, ...code.functions.values()] : [])
        for (const name of [...sets, ...extended]) this.#inlineGlobals.add(name);
      for (const name of code?.declares ?? []) this.#inlineGlobals.add(name);
    }
  }

  isUnknown(name: string): boolean {
    return !this.#inlineGlobals.has(name) && !PAGE_STUBS.has(name) && !this.groups.page.selectors.has(`#${name}`);
  }

  /** Call this after asking about the script's own names. */
  pass(script: Script): void {
    if (!script.loads) return;
    this.#externals = [...this.#externals.slice(1 - NEARBY), script];
    if (script.loads === 'library') this.#hasLibrary = true;
    const isKnown =
      script.loads === 'consent manager' || /^jquery[\d.-]*(slim\.)?(min\.)?js$/i.test(fileOf(script.url ?? ''));
    if (!script.isTag && !isKnown) this.#hasOtherSources = true;
    // As in `if (!window.Acme) document.write('<script …>')`.
    for (const name of script.code?.own.reads ?? []) {
      if (!script.effects.needs.has(name) && this.isUnknown(name) && !this.#origins.has(name))
        this.#origins.set(name, { scripts: [script], evidence: 'name' });
    }
  }

  /** What is known of a name from its earlier uses, or from the name alone. */
  byName(name: string): Origin | undefined {
    if (!this.isUnknown(name)) return undefined;
    const vendorUrl = VENDOR_GLOBALS.find(([pattern]) => pattern.test(name))?.[1];
    const known = this.#origins.get(name);
    if (known?.scripts.length === 1) {
      // A script that is loaded again before each call defines the name again.
      const latest = this.#externals.findLast(({ url }) => url === known.scripts[0]!.url);
      return latest ? { ...known, scripts: [latest] } : known;
    }
    if (known?.scripts.length) return known;
    const script = this.#externals.findLast(({ url = '' }) => (vendorUrl ? vendorUrl.test(url) : resembles(name, url)));
    return script ? { scripts: [script], evidence: 'name' } : known;
  }

  /** The script that gives jQuery a method, as `slick.js` does for `$('.a').slick()`. */
  #ofPlugin(method: string): Script | undefined {
    const wanted = wordsOf(method).join('');
    if (wanted.length < 4 || JQUERY_METHODS.test(method)) return undefined;
    return this.#externals.findLast(({ url = '' }) => wordsOf(fileOf(url)).join('').startsWith(wanted));
  }

  /** The origin of each unknown global that a script reads. */
  of(script: Script): Map<string, Origin> {
    const { reads, needs, calls } = script.effects;
    const pathsByName = new Map<string, string>();
    for (const path of calls) if (!pathsByName.has(rootOf(path))) pathsByName.set(rootOf(path), path);

    const origins = new Map<string, Origin>();
    for (const name of reads) {
      if (!this.isUnknown(name)) continue;
      const origin =
        this.byName(name) ?? (needs.has(name) ? this.#byPlace(pathsByName.get(name) ?? name, script) : undefined);
      // With nothing before it that could define the name, it is for a callback, and tells nothing yet.
      if (!origin || (!origin.scripts.length && !this.#hasOtherSources)) continue;
      this.#origins.set(name, origin);
      origins.set(name, origin);
    }
    for (const method of script.effects.plugins) {
      const plugin = this.#ofPlugin(method);
      if (plugin) origins.set(`$.fn.${method}`, { scripts: [plugin], evidence: 'name' });
    }
    return origins;
  }

  /** The origin of a global that is needed once the whole page has been read, as by `<body onload>`. */
  atEnd(name: string): Origin | undefined {
    const isUnexplained = this.isUnknown(name) && !this.#hasOtherSources && !LIBRARY_GLOBALS.has(name);
    return isUnexplained ? { scripts: this.#externals, evidence: 'place' } : undefined;
  }

  #byPlace(path: string, user: Script): Origin {
    const { groups } = this;
    const loaderOf = (script?: Script) => groups.of(script)?.scripts.findLast(({ loads }) => loads === 'third party');
    const neighbour = loaderOf(groups.neighbourBefore(user));
    const thirdParties = this.#externals.filter(({ loads }) => loads === 'third party');
    const elsewhere: Origin = { scripts: [], evidence: 'place' };

    // The callback of a feed comes from the script that was loaded for it.
    const latest = this.#externals.at(-1);
    if (!user.code) return latest?.loads === 'third party' ? { scripts: [latest], evidence: 'name' } : elsewhere;
    if (LIBRARY_GLOBALS.has(rootOf(path)) && (this.#hasLibrary || this.#hasOtherSources)) return elsewhere;
    if (!this.#hasOtherSources) return { scripts: neighbour ? [neighbour] : thirdParties, evidence: 'place' };
    if (namesThePage(path)) return elsewhere;
    const looksForeign = namesAThirdParty(path) || namesADrawing(path);
    if (neighbour) return { scripts: [neighbour], evidence: looksForeign ? 'place' : 'doubt' };
    if (namesAThirdParty(path)) return { scripts: thirdParties.slice(-1), evidence: 'doubt' };

    const previous = loaderOf(groups.scripts[user.index - 1]);
    return previous && !namesAPageFeature(path) ? { scripts: [previous], evidence: 'doubt' } : elsewhere;
  }
}
