import type { TagStatus } from './tag-status.js';

/** What a tag has done so far. */
export interface Progress extends TagStatus {
  ranInline?: boolean;
  /** An async or injected script has run without throwing. */
  ranInBackground?: boolean;
  /** How many characters it has written. */
  written: number;
  /** How many of the things that it started, such as async scripts, may draw yet. */
  expectedDrawings?: number;
  /** How many of its requests have yet to be answered. */
  pendingRequests?: number;
  /** When one of its requests, or of its async scripts, was last answered. */
  answeredAt?: number;
  /** When the last of its timers is due, leaving out those that are due after its deadline. */
  timersDueAt?: number;
  /** When one of its timers last ran. */
  timerRanAt?: number;
  /** It is waiting for a related tag. */
  isWaiting?: boolean;
  saidNoAd?: boolean;
}
