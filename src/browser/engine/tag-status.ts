import type { Appearance } from './appearance.js';
import type { ErrorCode, Problem, StopCode, WarningCode } from './problem.js';

export interface ScriptTiming {
  url: string;
  start: number;
  /** Missing while the script has neither run nor failed. */
  end?: number;
  ok?: boolean;
}

/** What ties a tag to the one that it waits for. */
export type WaitCode =
  /** It would fail for want of a name that the other may yet define. */
  | 'needs-name'
  /** Both use one global. */
  | 'shares-name'
  /** Both load scripts from one host. */
  | 'shares-host'
  /** Both load one address, whose answer cannot be cached. */
  | 'shares-script'
  /** A library may serve both from one load event. */
  | 'shares-events';

/** A time for which a tag stood still, because of another. */
export interface Wait {
  code: WaitCode;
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
  errors: Problem<ErrorCode>[];
  /** What may have made the result wrong, though nothing failed. */
  warnings: Problem<WarningCode>[];
  waits: Wait[];
  /** The markup is built and the blocking scripts have run. */
  parsed?: boolean;
  /** Why the tag was stopped, such as a limit that it passed. */
  stopped?: Problem<StopCode>;
  /** Set by a writer whose content the page cannot look into. */
  appearance?: Appearance;
}
