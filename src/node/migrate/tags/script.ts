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

/** Why a script stays as it is. Programs read the code, and people read the text. */
export interface Reason {
  code: 'excluded' | 'own' | 'library' | 'runs-first' | 'not-blocking' | 'no-place' | 'needed';
  text: string;
}

export const needed = (text: string): Reason => ({ code: 'needed', text });

/** Whose a script is. One that `runs-first` is a consent manager, an experiment or a font loader. */
export type Party = 'third party' | 'own' | 'library' | 'runs-first';

export interface Script {
  piece: ScriptPiece;
  /** Its place among the page's scripts. */
  index: number;
  /** What its source shows, if it is inline. */
  code?: CodeFacts;
  /** What it does, with the page's functions that it calls. */
  effects: Effects;
  /** The address that it loads or writes something from, if the source shows one. */
  url?: string;
  host?: string;
  /** Whose script it has the parser wait for, if any. */
  loads?: Party;
  /** Its host is known for ads, analytics or social buttons, or the publisher has vouched for it. */
  standing?: 'known' | 'trusted';
  /** It fetches or writes a third party's content, and nothing about it alone speaks against a slot. */
  isTag: boolean;
  /** Why it stays, unless it turns out to be part of a tag. Missing for a tag and for the page's ordinary code. */
  reason?: Reason;
  /** Why it can be in no slot, whatever it is. */
  obstacle?: Reason;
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
  /** It is only a call to this script, so it has no need of a slot if that one stays. */
  serves?: Script;
  /** Why it cannot be wrapped after all. */
  reason?: Reason;
}
