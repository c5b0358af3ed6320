import type { Problem } from './problem.js';
import type { TagStatus, WaitCode } from './tag-status.js';

export interface ScriptReport {
  url: string;
  /** When the tag began to wait for it, on the clock of `performance.now()`. */
  start: number;
  /** Milliseconds until it had run or failed; for one that has done neither, how long it was waited for. */
  duration: number;
  /** Whether it loaded. */
  ok: boolean;
}

export interface WaitReport {
  code: WaitCode;
  /** Which tag was waited for, and why, in words. */
  reason: string;
  start: number;
  duration: number;
}

export interface TagReport {
  scripts: ScriptReport[];
  /** From scripts that failed to load or threw. As inline, these do not stop the rest of the tag. */
  errors: string[];
  /** What may have made the result wrong though nothing failed, each with its cure. */
  warnings: string[];
  /** The errors and then the warnings again, each with its code. */
  problems: Problem[];
  /** The times for which the tag stood still because of a related one. */
  waits: WaitReport[];
}

export const timeSpan = (start: number, end: number) => ({
  start: Math.round(start),
  duration: Math.round(end - start),
});

/** A tag in a frame can post anything it likes, so nothing is taken from it but text and numbers. */
export function tagReport({ scripts, errors, warnings, waits }: TagStatus, now = performance.now()): TagReport {
  return {
    scripts: scripts.map(({ url, start, end = now, ok }) => ({
      url: String(url),
      ...timeSpan(start, Math.max(start, end)),
      ok: Boolean(ok),
    })),
    errors: errors.map(({ message }) => String(message)),
    warnings: warnings.map(({ message }) => String(message)),
    problems: [...errors, ...warnings].map(({ code, message }) => ({
      code: String(code) as Problem['code'],
      message: String(message),
    })),
    waits: waits.map(({ code, reason, start, end = now }) => ({ code, reason, ...timeSpan(start, end) })),
  };
}
