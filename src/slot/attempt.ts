import { nextTask } from '../lib/next-task.js';
import { page } from '../lib/page.js';
import { childController, delay, onAbort, repeat } from '../lib/waiting.js';
import { frameWriter } from '../writers/frame-writer.js';
import { writerNamed } from '../writers/registry.js';
import { runWriter } from '../writers/run-writer.js';
import { scriptReports } from '../writers/script-reports.js';
import type { Tag } from '../writers/tag.js';
import type { Sight } from '../writers/writer.js';
import { judge, type Clock, type Outcome } from './judge.js';
import { isMarkedUnfilled, look } from './look.js';
import type { AttemptReport } from './report.js';
import type { Source } from './sources.js';
import { POLL_INTERVAL, watchContent } from './watch-content.js';

export interface AttemptHost {
  title: string;
  place(content: HTMLElement, signal: AbortSignal): void;
  /** The tag shows something, whether or not it has finished. */
  onShow(): void;
}

const changed = new Set<Attempt>();

/** One tag's try at filling a slot: it runs the writer, watches the content and the clock, and has them judged. */
export class Attempt {
  readonly source: Source;
  readonly #host: AttemptHost;
  readonly #running: AbortController;
  readonly #undecided: AbortController;
  readonly #tag: Tag;
  readonly #start = performance.now();
  readonly #clock: Clock = {};
  #end?: number;
  #content?: HTMLElement;
  #settling?: Promise<unknown>;
  #outcome?: Outcome;
  #announce?: (outcome: Outcome) => void;

  constructor(source: Source, host: AttemptHost, runSignal: AbortSignal) {
    this.source = source;
    this.#host = host;
    const { signal } = (this.#running = childController(runSignal));
    this.#undecided = childController(signal);

    const { html, trusted, isolate, timeout } = source;
    const writer = trusted && isolate ? frameWriter(isolate === 'sandbox') : writerNamed(trusted ? source.writer : 'native');
    this.#tag = runWriter(writer, {
      html,
      signal,
      deadline: this.#start + timeout,
      nonce: trusted ? page.nonce : undefined,
      inert: !trusted,
      title: host.title,
      ready: source.ready ?? undefined,
      place: (content) => {
        host.place((this.#content = content), signal);
        watchContent(content, signal, this.#review);
      },
      onProgress: this.#review,
    }).tag;

    this.#startClock('overdue', timeout);
    repeat(POLL_INTERVAL, this.#undecided.signal, this.#review);
    onAbort(signal, () => (this.#end ??= performance.now()));
  }

  /** The first outcome, and on each later call the next change of it. */
  nextOutcome(): Promise<Outcome> {
    return new Promise((resolve) => (this.#announce = resolve));
  }

  noFill(): void {
    this.#tag.update({ saidNoAd: true });
  }

  abandon(): void {
    this.#running.abort();
  }

  get report(): AttemptReport {
    const { progress } = this.#tag;
    const end = this.#end ?? performance.now();
    return {
      state: this.#outcome?.state ?? (this.#running.signal.aborted ? 'pending' : 'loading'),
      reason: this.#outcome?.reason ?? '',
      start: Math.round(this.#start),
      duration: Math.round(end - this.#start),
      scripts: scriptReports(progress, end),
      errors: [...progress.errors],
    };
  }

  async #startClock(mark: keyof Clock, ms: number): Promise<void> {
    await delay(ms, this.#undecided.signal);
    this.#clock[mark] = true;
    this.#review();
  }

  /** Attempts are reviewed together, all looks before any change, so that they share one layout. */
  readonly #review = (): void => {
    if (!changed.size) nextTask().then(Attempt.#reviewChanged);
    changed.add(this);
  };

  static #reviewChanged(): void {
    const attempts = [...changed].filter((attempt) => !attempt.#running.signal.aborted);
    changed.clear();
    const sights = attempts.map((attempt) => attempt.#look());
    attempts.forEach((attempt, i) => attempt.#decide(sights[i]!));
  }

  #look(): Sight {
    const content = this.#content;
    const { sight, stopped } = this.#tag.progress;
    // What a runaway tag wrote is removed without ever being laid out.
    if (sight || stopped || !content) return sight ?? {};
    return this.#outcome?.state === 'filled' ? { markedUnfilled: isMarkedUnfilled(content) } : look(content, this.source.ready);
  }

  #decide(sight: Sight): void {
    const { progress } = this.#tag;
    if (progress.parsed) this.#settling ??= this.#startClock('quiet', this.source.settle);

    const previous = this.#outcome;
    const outcome = judge(progress, sight, previous ? { overdue: true } : this.#clock);
    if (sight.shows && !outcome?.final) this.#host.onShow();
    const isNews = !previous || (!previous.final && (outcome?.final || (outcome?.state === 'filled' && previous.state !== 'filled')));
    if (!outcome || !isNews) return;

    this.#outcome = outcome;
    this.#end = performance.now();
    this.#undecided.abort();
    this.#announce?.(outcome);
  }
}
