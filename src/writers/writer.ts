import type { ScriptRunner } from './script-runner.js';
import type { Tag } from './tag.js';

/** The element that holds a tag's output. */
export const CONTENT = 'deferred-content';

/** One tag to write, and the terms on which it runs. */
export interface Job {
  html: string;
  /** Aborted when the tag is abandoned: no more of it runs, and its writes go nowhere. */
  signal: AbortSignal;
  /** When the caller's patience ends, on the clock of `performance.now()`. Writers only pace themselves by it. */
  deadline: number;
  /** Lent to the tag's scripts and styles. */
  nonce?: string;
  /** The markup is built, but none of its scripts run. */
  inert?: boolean;
  /** Names a frame for assistive technology. */
  title?: string;
  /** The selector that a frame must match inside before it reports that it shows something. */
  ready?: string;
  /** Puts the writer's `<deferred-content>` into the page. */
  place(content: HTMLElement): void;
  onProgress?(): void;
}

/** Writes `job.html`, keeps `tag.progress` up to date, and resolves once the tag has run to its end. */
export type Writer = (job: Job, tag: Tag, scripts: ScriptRunner) => Promise<void>;

export interface ScriptTiming {
  url: string;
  start: number;
  /** Missing while the script has neither run nor failed. */
  end?: number;
  ok: boolean;
}

/** What a tag has done so far. It is plain data, so a frame can post it to the page. */
export interface Progress {
  scripts: ScriptTiming[];
  errors: string[];
  /** The markup is built and the blocking scripts have run. */
  parsed?: boolean;
  ranInline?: boolean;
  wrote?: boolean;
  /** Something that the tag started, such as an async script, may draw yet. */
  mayDraw?: boolean;
  saidNoAd?: boolean;
  /** Why the tag was stopped, such as a limit that it passed. */
  stopped?: string;
  /** Set by a writer whose content the page cannot look into. */
  sight?: Sight;
}

/** What a look at a tag's content finds. */
export interface Sight {
  shows?: boolean;
  markedUnfilled?: boolean;
  hasEmptyBox?: boolean;
  awaitsImage?: boolean;
}
