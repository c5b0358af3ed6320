import type { Appearance } from '../../engine/appearance.js';
import type { Progress } from '../../engine/progress.js';
import type { AttemptCode } from './attempt-code.js';

export interface Outcome {
  state: 'filled' | 'empty' | 'timeout' | 'error';
  code: AttemptCode;
  reason: string;
  /** The attempt cannot become `filled` any more. */
  final?: boolean;
}

export interface Reading {
  /** `settle` ms have passed since the tag finished, had an answer or last showed something. */
  quiet?: boolean;
  /** Until the deadline, in ms. */
  timeLeft: number;
}

/** An attempt's outcome as things stand, or undefined while it is too early to say. */
export function judge(progress: Progress, appearance: Appearance, { quiet, timeLeft }: Reading): Outcome | undefined {
  const {
    parsed,
    stopped,
    errors: [error],
  } = progress;
  const overdue = timeLeft <= 0;
  if (stopped) return { state: 'error', code: stopped.code, reason: stopped.message, final: true };
  if (progress.saidNoAd || appearance.saidNoAd)
    return { state: 'empty', code: 'said-no-ad', reason: 'said it has no ad', final: true };
  if (appearance.shows)
    return parsed || overdue ? { state: 'filled', code: 'shown', reason: 'shows something' } : undefined;

  const isDone = parsed && !appearance.mayStillDraw;
  if (isDone && error && (quiet || overdue)) return { state: 'error', code: 'script-failed', reason: error.message };
  if (isDone && quiet) return { state: 'empty', code: 'shows-nothing', reason: 'shows nothing' };
  if (!overdue) return undefined;

  const awaited = progress.scripts.find(({ end }) => !end);
  if (awaited) return { state: 'timeout', code: 'no-answer', reason: `no answer from ${awaited.url}` };
  return { state: 'timeout', code: 'deadline-passed', reason: 'shows nothing by the deadline' };
}

/** After the first outcome, only a final word is news, or a fill that comes late or turns out to be none. */
export function isNews(verdict: Outcome, previous: Outcome | undefined, { quiet }: Reading): boolean | undefined {
  if (!previous || verdict.final) return true;
  // An ad may be blank for a moment between two creatives.
  if (previous.state === 'filled') return quiet;
  return verdict.state === 'filled';
}
