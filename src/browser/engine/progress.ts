import type { TagStatus } from './tag-status.js';

/** What a tag has done so far. */
export interface Progress extends TagStatus {
  ranInline?: boolean;
  /** In characters. */
  written: number;
  /** How many of the things that it started, such as async scripts, may draw yet. */
  expectedDrawings?: number;
  /** When a request of the tag's was last answered. */
  answeredAt?: number;
  /** It is waiting for a related tag. */
  isWaiting?: boolean;
  saidNoAd?: boolean;
}
