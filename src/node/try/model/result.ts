import type { Target } from '../../check/run/targets.js';
import type { Screenshot, Times } from '../../check/visit/observe.js';

/** What the window showed at one moment. */
export interface Still {
  /** In ms from the start of the navigation. */
  time: number;
  /** Missing if the browser had drawn nothing at all. */
  picture?: Screenshot;
  /** The browser had come to the end of the page. */
  isParsed: boolean;
}

/** The page before and after, while one host answers nothing. */
export interface Films {
  silentHost: string;
  before: Still[];
  after: Still[];
  /** Both windows are scrolled down to where the frozen page ends. */
  isScrolled: boolean;
}

export interface TagResult {
  line: number;
  host: string | null;
  /** The script's address, or a few words for an inline one. */
  script: string;
}

export interface StayingTag extends TagResult {
  reason: string;
}

/** What the page waits for from a host, and would wait for for ever if that were dead. Null for nothing. */
export type Freeze = 'script' | 'stylesheet' | null;

export interface HostResult {
  host: string;
  before: Freeze;
  after: Freeze;
}

export interface TriedPage {
  url: string;
  file?: string;
  verdict: 'same' | 'not checked';
  /** Why it was not checked. */
  reason?: string;
  deferred: TagResult[];
  left: StayingTag[];
  /** Each other host that the page asks for anything. */
  hosts: HostResult[];
  /** The other hosts whose scripts the parser would still wait for. */
  blocking: string[];
  warnings: string[];
  times?: { before: Times; after: Times };
  pictures?: { before?: Screenshot; after?: Screenshot; films?: Films };
}

export interface TryResult {
  /** The arguments that make `migrate` give this result. Null when no page has a proven one. */
  flags: string[] | null;
  /** The whole command, for a shell. */
  command: string | null;
  rounds: number;
  pages: TriedPage[];
}

export function untried({ url, file }: Target, reason: string, blocking: string[] = []): TriedPage {
  return { url, file, verdict: 'not checked', reason, deferred: [], left: [], hosts: [], blocking, warnings: [] };
}
