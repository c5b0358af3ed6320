import type { StopCode } from '../../engine/problem.js';

/** Why an attempt stands as it does. Programs read this, and people read the `reason` beside it. */
export type AttemptCode =
  | StopCode
  | 'running'
  | 'shown'
  | 'said-no-ad'
  | 'shows-nothing'
  | 'script-failed'
  | 'no-answer'
  | 'deadline-passed'
  | 'nonce-missing'
  | 'consent-refused'
  | 'consent-setting-invalid';
