import type { Progress } from './writer.js';

export interface ScriptReport {
  url: string;
  /** When the tag began to wait for it, on the clock of `performance.now()`. */
  start: number;
  /** Milliseconds until it had run or failed; for one that has done neither, how long it was waited for. */
  duration: number;
  /** Whether it loaded. */
  ok: boolean;
}

export function scriptReports({ scripts }: Progress, now = performance.now()): ScriptReport[] {
  return scripts.map(({ url, start, end = now, ok }) => ({
    url,
    start: Math.round(start),
    duration: Math.round(Math.max(0, end - start)),
    ok,
  }));
}
