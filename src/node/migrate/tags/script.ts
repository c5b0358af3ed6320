import type { CodeFacts } from '../code/analyse-code.js';
import type { Effects } from '../code/effects.js';
import type { ScriptPiece } from '../source/page.js';

export interface HostRules {
  /** Wraps only tags from these hosts and their subdomains. */
  include?: string[];
  /** Leaves tags from these hosts and their subdomains. */
  exclude?: string[];
  /** Wraps tags from these hosts and their subdomains where only doubt would leave them. */
  trust?: string[];
  /** Leaves the tags whose source holds one of these texts. */
  leave?: string[];
}

export interface Script {
  piece: ScriptPiece;
  /** Its place among the page's scripts. */
  index: number;
  /** For an inline script. */
  code?: CodeFacts;
  /** What it does, with the page's functions that it calls. */
  effects: Effects;
  /** The address that it loads or writes something from, if the source shows one. */
  url?: string;
  host?: string;
  /** Whose script it has the parser wait for, if any. */
  loads?: 'third party' | 'site' | 'library' | 'consent manager';
  /** It fetches or writes a third party's content, and nothing about it alone speaks against a slot. */
  isTag: boolean;
  /** Why it stays, unless it turns out to be part of a tag. Missing for a tag and for the page's ordinary code. */
  reason?: string;
  /** Why it can be in no slot, whatever it is. */
  obstacle?: string;
}

/** The scripts that go into one slot, and the stretch of the source that holds them. */
export interface Group {
  scripts: Script[];
  start: number;
  end: number;
  /** The script that made it a tag. */
  tag: Script;
  /** The groups that it must wait for, where the loader could not tell. */
  after: Set<Group>;
  /** Why it cannot be wrapped after all. */
  reason?: string;
}
