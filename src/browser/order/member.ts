import type { Milestone } from '../engine/schedule.js';
import type { RunningTag } from '../engine/tag.js';
import { isBuiltIn } from './names.js';
import {
  addressShapesIn,
  elementNamesIn,
  hostsIn,
  inlineScriptsOf,
  loadsAsyncScripts,
  loadsScripts,
} from './scan/markup.js';
import { addUse, scan, type Uses } from './scan/uses.js';

/** A blocking script that a tag has come to. */
export interface NextScript {
  address: string;
  host: string;
  /** Since when its server has been silent. Missing once it has answered. */
  silentSince?: number;
  /** It could not be fetched ahead, so it runs whenever it arrives, and not in a turn. */
  runsOutOfTurn?: boolean;
}

/** A tag in its place among the page's others, and what is known of it. */
export class Member {
  readonly tag: RunningTag;
  /** Tags are numbered as they start, which for one trigger is their order on the page. */
  readonly place: number;
  milestone: Milestone = 'parsing';

  /** What all the inline code in its markup does with globals. */
  readonly uses: Uses;
  /** The same for the inline code that has run, written code included. */
  readonly past: Uses = new Map();
  /** The inline scripts in its markup that have yet to run. */
  readonly unrun: string[];
  /** The globals that it has been seen to change. */
  readonly assigned = new Set<string>();
  /** Those that it has raised by one. */
  readonly counted = new Set<string>();

  /** The hosts that it names or has loaded from. */
  readonly hosts: Set<string>;
  readonly addressShapes: Set<string>;
  readonly elementNames: Set<string>;
  readonly loadsScripts: boolean;
  readonly loadsAsyncScripts: boolean;

  nextScript?: NextScript;
  /** How many of its blocking and deferred scripts have run. */
  hops = 0;
  /** When it last ran, or heard from a server. */
  activeAt = performance.now();
  /** The earlier tag that it is waiting for. */
  awaited?: Member;
  /** The later tags that have run while this one was being parsed. */
  readonly overtakers = new Set<Member>();
  /** Those of them that waited for it first. */
  readonly givenUpBy = new WeakSet<Member>();
  /** What is to be warned of if this tag goes on after all, for each tag that has given up waiting for it. */
  readonly risks = new Map<Member, () => void>();

  readonly #scans = new Map<string, Uses>();

  constructor(tag: RunningTag, place: number) {
    const { html } = tag;
    this.tag = tag;
    this.place = place;
    this.unrun = inlineScriptsOf(html);
    this.uses = this.usesOf(this.unrun);
    this.hosts = hostsIn(html);
    this.addressShapes = addressShapesIn(html);
    this.elementNames = elementNamesIn(html);
    this.loadsScripts = loadsScripts(html);
    this.loadsAsyncScripts = loadsAsyncScripts(html);
  }

  get isParsing(): boolean {
    return this.milestone === 'parsing' && !this.tag.signal.aborted;
  }

  /** What `scripts`, which run one after the other, do with globals other than the browser's own. */
  usesOf(scripts: string[]): Uses {
    const uses: Uses = new Map();
    for (const code of scripts) addScript(uses, this.#scan(code));
    return uses;
  }

  noteInline(code: string): void {
    addScript(this.past, this.#scan(code));
    const index = this.unrun.indexOf(code);
    if (index >= 0) this.unrun.splice(index, 1);
    // A widget may write new code for as long as the page is open.
    this.#scans.delete(code);
  }

  #scan(code: string): Uses {
    if (!this.#scans.has(code)) this.#scans.set(code, new Map([...scan(code)].filter(([name]) => !isBuiltIn(name))));
    return this.#scans.get(code)!;
  }
}

/** Whether code gives `name` a value with no regard to the one before, as in `var zone = 7`. */
export const setsAfresh = (uses: Uses, name: string) => Boolean(uses.get(name)?.assigns && !uses.get(name)!.reads);

/** What the earlier scripts have set is the tag's own, whatever this one does with it. */
function addScript(sum: Uses, script: Uses): void {
  for (const [name, use] of script) if (!setsAfresh(sum, name)) addUse(sum, name, use);
}

export const sharedHost = (a: Member, b: Member) => [...a.hosts].find((host) => b.hosts.has(host));
