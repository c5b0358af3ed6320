import type { Box } from '../in-page/paint.js';
import type { Screenshot, Times } from '../visit/observe.js';

export type Verdict = 'same' | 'different' | 'not checked';

export interface Finding {
  kind: 'loader' | 'error' | 'outcome' | 'tree' | 'request' | 'size' | 'position' | 'style' | 'content' | 'moved';
  /** The slot's number, from 1 in the order of the page. Null when no one slot is known to be the cause. */
  slot: number | null;
  /** Where `slot` is null: the slots that are known to have a bearing on it. */
  suspects?: number[];
  problem: string;
  cure: string;
  /** Where it is in each screenshot. */
  marks?: { asIs?: Box; unwrapped?: Box };
}

export interface SlotResult {
  number: number;
  name: string;
  /** In the page's source. */
  line: number | null;
  /** Its place among the slots in the page's source, from 0. Missing for one that a script has made. */
  sourceIndex?: number;
  /** The first other host that its tags load from. */
  host: string | null;
  label: string;
  state: string | null;
  verdict: Verdict;
  /** What was not compared, and why. */
  notes: string[];
  /** The script that the slot gave up waiting for. */
  unanswered?: string;
}

export interface PageResult {
  url: string;
  /** The path of a page that was named as a file or found in a folder. */
  file?: string;
  verdict: Verdict;
  /** Why it was not checked, or that it has no slots. */
  reason?: string;
  slots: SlotResult[];
  findings: Finding[];
  /** What the loader warned of. These do not change the verdict. */
  warnings: string[];
  /** The other hosts whose scripts the parser waits for. */
  blocking: string[];
  /** The other hosts whose stylesheets the first paint waits for. */
  blockingStylesheets: string[];
  times?: { asIs: Times; unwrapped: Times };
  screenshots?: { asIs?: Screenshot; unwrapped?: Screenshot };
}

const STATUS: Record<Verdict, number> = { same: 0, different: 1, 'not checked': 2 };

export const exitStatus = (pages: { verdict: Verdict }[]) => Math.max(...pages.map(({ verdict }) => STATUS[verdict]));
