import { listen, onAbort, span, waitFor } from '../lib/waiting.js';
import { warn } from '../lib/warn.js';
import type { Job } from './job.js';
import type { PageLoad } from './page-load.js';
import type { ErrorCode, Problem, StopCode, WarningCode } from './problem.js';
import type { Progress } from './progress.js';
import type { Schedule } from './schedule.js';
import { addressOf } from './script-kind.js';
import { emptyStatus, type ScriptTiming } from './tag-status.js';

const MOST_WRITTEN = 5_000_000;
export const MOST_SCRIPTS = 100;
const DEEPEST_NESTING = 20;
// A widget may poll or throw for as long as the page is open.
const LONGEST_RECORD = 200;

const ignore = () => {};

/** A running job: the owner of its scripts, timers and writes, and the record of what they did. */
export interface RunningTag extends Job {
  readonly progress: Progress;
  readonly load: PageLoad;
  readonly document: Document;
  readonly label: string;
  /** Each is called whenever the progress changes. */
  readonly watchers: Set<() => void>;
  /** The style sheets and frames in its content that have loaded or failed, or have been given up. */
  readonly settledResources: WeakSet<EventTarget>;

  /** The element that it is written into, once that is placed. */
  content?: HTMLElement;
  /** Set when the tag takes its place among the page's others. */
  schedule?: Schedule;

  /** Takes the tag's writes. The writer sets it. */
  sink?(text: string): void;

  update(change?: Partial<Progress>): void;
  /** `document.write`, within the limits. */
  write(text: string): void;
  /** Abandons the tag as failed. */
  stop(code: StopCode, message: string): void;
  countScript(): void;
  /** Records an error. `script` is the one at fault, which is no longer expected to draw. */
  fail(error: Problem<ErrorCode>, script?: unknown): void;
  /** Tells the console and the report of something that may have made the result wrong. */
  warn(code: WarningCode, message: string): void;
  /** Notes something that the tag has started, such as an async script or a request, after which it may draw. */
  expectDrawing(from: unknown): void;
  stopExpecting(from: unknown): void;
  /** Starts the clock for an external script. Resolves when it has run or failed. */
  track(script: HTMLScriptElement): Promise<void>;
}

export function createTag(job: Job): RunningTag {
  const signal = span(job.signal);
  const progress: Progress = { ...emptyStatus(), written: 0 };
  const mayDraw = new Set();
  let scriptCount = 0;
  let depth = 0;

  const passLimit = (limit: string) => tag.stop('limit-passed', `passed the limit of ${limit}`);

  const tag: RunningTag = {
    label: 'write()',
    document,
    ...job,
    signal,
    progress,
    watchers: new Set(),
    settledResources: new WeakSet(),
    load: { subscriptions: new Set(), state: 'loading', scriptDepth: 0 },

    update(change) {
      Object.assign(progress, change);
      for (const watcher of tag.watchers) watcher();
      tag.onProgress();
    },

    write(text) {
      // An empty write counts too, so that no endless loop of writes escapes the limit.
      progress.written += text.length || 1;
      if (progress.written > MOST_WRITTEN) passLimit('5 MB written');
      if (depth >= DEEPEST_NESTING) passLimit(`${DEEPEST_NESTING} levels of nested writes`);
      depth++;
      try {
        tag.sink?.(text);
      } finally {
        depth--;
      }
      if (progress.stopped) throw new RangeError(progress.stopped.message);
    },

    stop(code, message) {
      progress.stopped ??= { code, message };
      tag.update();
      signal.end();
    },

    countScript() {
      scriptCount++;
      if (scriptCount > MOST_SCRIPTS) passLimit(`${MOST_SCRIPTS} external scripts`);
    },

    fail(error, script) {
      if (progress.errors.length < LONGEST_RECORD) progress.errors.push(error);
      tag.stopExpecting(script);
    },

    warn(code, message) {
      const isNew = !progress.warnings.some((warning) => warning.message === message);
      if (!isNew || progress.warnings.length >= LONGEST_RECORD) return;
      progress.warnings.push({ code, message });
      warn(`${tag.label}: ${message}`);
      tag.update();
    },

    expectDrawing(from) {
      if (!signal.aborted) mayDraw.add(from);
      tag.update({ expectedDrawings: mayDraw.size });
    },

    stopExpecting(from) {
      mayDraw.delete(from);
      tag.update({ expectedDrawings: mayDraw.size });
    },

    track(script) {
      const timing: ScriptTiming = { url: addressOf(script)!, start: performance.now() };
      if (progress.scripts.length < LONGEST_RECORD) progress.scripts.push(timing);
      tag.update();
      return waitFor(signal, (done, signal) =>
        listen(script, 'load error', signal, ({ type }) => {
          timing.end = performance.now();
          timing.ok = type === 'load';
          if (timing.ok) tag.update();
          else tag.fail({ code: 'load-failed', message: `${timing.url} failed to load` }, script);
          done();
        }),
      );
    },
  };

  // Timers and injected scripts can outlive a slot, so an abandoned tag lets go of all that leads back to one.
  onAbort(signal, () => {
    Object.assign(tag, { place: ignore, onProgress: ignore, sink: ignore, timeLeft: () => 0, content: undefined });
    tag.watchers.clear();
    mayDraw.clear();
  });
  return tag;
}
