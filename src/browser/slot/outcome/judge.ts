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
  isQuiet: boolean;
  isOverdue: boolean;
}

/** An attempt's outcome as things stand, or undefined while it is too early to say. */
export function judge(
  { parsed, stopped, saidNoAd, errors, scripts }: Progress,
  appearance: Appearance,
  { isQuiet, isOverdue }: Reading,
): Outcome | undefined {
  if (stopped) return { state: 'error', code: stopped.code, reason: stopped.message, final: true };
  if (saidNoAd || appearance.saidNoAd)
    return { state: 'empty', code: 'said-no-ad', reason: 'said it has no ad', final: true };
  if (appearance.shows)
    return parsed || isOverdue ? { state: 'filled', code: 'shown', reason: 'shows something' } : undefined;
  if (appearance.hasPlaceToDraw && !isOverdue) return undefined;

  const [error] = errors;
  const isDone = parsed && !appearance.mayStillDraw;
  if (isDone && error && (isQuiet || isOverdue))
    return { state: 'error', code: 'script-failed', reason: error.message };
  if (isDone && (isQuiet || appearance.hasPlaceToDraw))
    return { state: 'empty', code: 'shows-nothing', reason: 'shows nothing' };
  if (!isOverdue) return undefined;

  const awaited = scripts.find(({ end }) => !end);
  if (awaited) return { state: 'timeout', code: 'no-answer', reason: `no answer from ${awaited.url}` };
  return { state: 'timeout', code: 'deadline-passed', reason: 'shows nothing by the deadline' };
}

/** After the first outcome, only a final word is news, or a fill that comes late or turns out to be none. */
export function isNews(verdict: Outcome, previous: Outcome | undefined, { isQuiet }: Reading): boolean {
  if (!previous || verdict.final) return true;
  // A frame that has been hidden gets the quiet time in which to come back.
  if (previous.state === 'filled') return verdict.state !== 'filled' && isQuiet;
  return verdict.state === 'filled';
}
