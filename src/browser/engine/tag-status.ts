import type { Appearance } from './appearance.js';

export interface ScriptTiming {
  url: string;
  start: number;
  /** Missing while the script has neither run nor failed. */
  end?: number;
  ok?: boolean;
}

/** A time for which a tag stood still, because of another. */
export interface Wait {
  /** What it waited for, in words. */
  reason: string;
  start: number;
  /** Missing while the wait lasts. */
  end?: number;
}

export const emptyStatus = (): TagStatus => ({ scripts: [], errors: [], warnings: [], waits: [] });

/** How a tag stands. It is plain data, which a frame posts to the page. */
export interface TagStatus {
  scripts: ScriptTiming[];
  errors: string[];
  /** What may have made the result wrong, though nothing failed. */
  warnings: string[];
  waits: Wait[];
  /** The markup is built and the blocking scripts have run. */
  parsed?: boolean;
  /** Why the tag was stopped, such as a limit that it passed. */
  stopped?: string;
  /** Set by a writer whose content the page cannot look into. */
  appearance?: Appearance;
}
