import type { Appearance } from '../../engine/appearance.js';
import type { Progress } from '../../engine/progress.js';
import { delay, type Signal } from '../../lib/waiting.js';
import type { Reading } from './judge.js';

/** When the tag was last busy, or will be. Timers count only after an async script, whose work they may carry on. */
function busyUntil({ answeredAt = 0, timersDueAt = 0, ranInBackground }: Progress): number {
  return ranInBackground ? Math.max(answeredAt, timersDueAt) : answeredAt;
}

/** An attempt's deadline and quiet time. It is stopped for the time in which the tag could not have drawn. */
export class Clock {
  readonly #settle: number;
  /** The time that was left when the clock last started or stopped. */
  #remaining: number;
  #runningSince?: number;
  /** The time that will be left when the tag has been quiet for long enough. It is missing while the tag is busy. */
  #quietAt?: number;
  /** The time that was left when the last alarm was due. Every timer that was due before that has run. */
  #lastAlarm = Infinity;
  #busyUntil = 0;
  #hadPlaceToDraw = false;

  constructor({ timeout, settle }: { timeout: number; settle: number }) {
    this.#remaining = timeout;
    this.#settle = settle;
  }

  timeLeft(): number {
    return this.#remaining - (this.#runningSince === undefined ? 0 : performance.now() - this.#runningSince);
  }

  get isRunning(): boolean {
    return this.#runningSince !== undefined;
  }

  set isRunning(isRunning: boolean) {
    if (isRunning === this.isRunning) return;
    this.#remaining = this.timeLeft();
    this.#runningSince = isRunning ? performance.now() : undefined;
  }

  /** Starts, restarts or ends the quiet time, by what a look has found. */
  timeQuiet(progress: Progress, { shows, isHidden, hasPlaceToDraw = false }: Appearance): void {
    const until = busyUntil(progress);
    // A frame that has finished loading is an answer too.
    const hasNews = until !== this.#busyUntil || (this.#hadPlaceToDraw && !hasPlaceToDraw);
    this.#busyUntil = until;
    this.#hadPlaceToDraw = hasPlaceToDraw;
    if (!progress.parsed || shows || isHidden) this.#quietAt = undefined;
    else if (hasNews || this.#quietAt === undefined)
      this.#quietAt = this.timeLeft() - this.#settle - Math.max(0, until - performance.now());
  }

  /** Resolves in `ms`. */
  async alarm(ms: number, signal: Signal): Promise<void> {
    const wait = Math.max(0, Math.ceil(ms));
    const due = this.timeLeft() - wait;
    await delay(wait, signal);
    this.#lastAlarm = due;
  }

  /** A long task keeps a tag's timers back, and that is no quiet. So only an alarm or the deadline ends the quiet time. */
  read(): Reading {
    const timeLeft = this.timeLeft();
    const isOverdue = timeLeft <= 0;
    const provenUntil = isOverdue ? timeLeft : Math.max(timeLeft, this.#lastAlarm);
    return { isQuiet: this.#quietAt !== undefined && provenUntil <= this.#quietAt, isOverdue };
  }

  /** How many ms it will be until the clock reads otherwise than `reading`. */
  untilChangeFrom({ isQuiet, isOverdue }: Reading): number {
    if (!this.isRunning) return Infinity;
    const timeLeft = this.timeLeft();
    const untilQuiet = isQuiet || this.#quietAt === undefined ? Infinity : timeLeft - this.#quietAt;
    return Math.min(untilQuiet, isOverdue ? Infinity : timeLeft);
  }
}
