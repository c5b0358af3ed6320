import type { TagReport } from '../engine/tag-report.js';
import type { AttemptCode } from './outcome/attempt-code.js';

export type SlotState = 'pending' | 'loading' | 'filled' | 'empty' | 'timeout' | 'error' | 'blocked';

/** What a `pending` slot waits for. Programs read this, and people read the `waitingFor` beside it. */
export type WaitingCode = 'page-load' | 'idle' | 'visible' | 'interaction' | 'load-call' | 'other-slots' | 'consent';

/** The states in which a slot shows its fallback. */
export const isFailure = (state: SlotState) => ['empty', 'timeout', 'error', 'blocked'].includes(state);

export interface AttemptReport extends TagReport {
  state: SlotState;
  code: AttemptCode;
  /** Why it ended as it did, in words. */
  reason: string;
  /** On the clock of `performance.now()`. */
  start: number;
  duration: number;
}

export interface SlotReport {
  name: string;
  state: SlotState;
  /** Milliseconds from the start of the first attempt to the end of the last. */
  duration: number;
  attempts: AttemptReport[];
}
