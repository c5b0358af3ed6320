import { eventOn, onAbort } from '../lib/waiting.js';
import type { Job, Progress, ScriptTiming } from './writer.js';

const MOST_WRITTEN = 5_000_000;
const MOST_SCRIPTS = 100;
const DEEPEST_NESTING = 20;
// A widget may poll or throw for as long as the page is open.
const LONGEST_RECORD = 200;

/**
 * One running tag: the owner of its scripts, timers and writes, and the record of what they did.
 * Timers and injected scripts can outlive a slot, so an abandoned tag lets go of everything that leads to one.
 */
export class Tag {
  readonly progress: Progress = { scripts: [], errors: [] };
  /** The globals that this tag assigned. */
  readonly globals = new Map<string, unknown>();
  /** What `document.readyState` says to this tag, while parse time is imitated for it. */
  readyState?: DocumentReadyState;
  /** Takes the tag's writes. The writer sets it. */
  sink?: (text: string) => void;
  /** Sees an uncaught error first, and returns true to keep it from the page and the record. */
  catchError?: (event: ErrorEvent) => boolean;
  /** The async and injected scripts that have neither run nor failed. */
  readonly loading = new Set<Promise<void>>();

  readonly #drawers = new Set<unknown>();
  readonly #tracked = new WeakSet<Element>();
  #job?: Job;
  #written = 0;
  #scriptCount = 0;

  constructor(job: Job) {
    this.#job = job;
    onAbort(job.signal, () => {
      this.#job = this.sink = this.catchError = this.readyState = undefined;
      this.globals.clear();
      this.#drawers.clear();
      this.loading.clear();
    });
  }

  get live(): boolean {
    return Boolean(this.#job && !this.progress.stopped);
  }

  get nonce(): string | undefined {
    return this.#job?.nonce;
  }

  update(change: Partial<Progress> = {}): void {
    Object.assign(this.progress, change);
    this.#job?.onProgress?.();
  }

  write(text: string): void {
    // An empty write counts too, so that no endless loop of writes escapes the limit.
    this.#written += text.length || 1;
    if (this.#written > MOST_WRITTEN) this.#passLimit('5 MB written');
    if (this.live && text) {
      if (!this.progress.wrote) this.update({ wrote: true });
      this.sink?.(text);
    }
    if (this.progress.stopped) throw new RangeError(this.progress.stopped);
  }

  checkDepth(nestedWrites: number): void {
    if (nestedWrites > DEEPEST_NESTING) this.#passLimit(`${DEEPEST_NESTING} levels of nested writes`);
  }

  #passLimit(limit: string): void {
    this.update({ stopped: this.progress.stopped ?? `passed the limit of ${limit}` });
  }

  countScript(): void {
    if (++this.#scriptCount > MOST_SCRIPTS) this.#passLimit(`${MOST_SCRIPTS} external scripts`);
  }

  /** Records an error. `script` is the one at fault, which is no longer expected to draw. */
  fail(message: string, script?: unknown): void {
    if (this.progress.errors.length < LONGEST_RECORD) this.progress.errors.push(message);
    this.expectDrawing(script, false);
  }

  expectDrawing(from: unknown, expected = true): void {
    if (expected && this.live) this.#drawers.add(from);
    else this.#drawers.delete(from);
    this.update({ mayDraw: this.#drawers.size > 0 });
  }

  /** Starts the clock for an external script. Resolves when it has run or failed. */
  track(script: HTMLScriptElement): Promise<void> {
    this.#tracked.add(script);
    const timing: ScriptTiming = { url: script.src, start: performance.now(), ok: false };
    if (this.progress.scripts.length < LONGEST_RECORD) this.progress.scripts.push(timing);
    this.update();
    return new Promise((resolve) => {
      script.addEventListener('load', () => (timing.ok = true));
      if (!this.#job) return;
      eventOn(script, ['load', 'error'], this.#job.signal).then(() => {
        timing.end = performance.now();
        if (timing.ok) this.update();
        else this.fail(`${timing.url} failed to load`, script);
        resolve();
      });
    });
  }

  /** Follows a script that blocks nothing: an async, module or injected one. */
  async trackInBackground(script: HTMLScriptElement): Promise<void> {
    if (this.#tracked.has(script)) return;
    this.expectDrawing(script);
    if (!script.src || !this.live) return;
    const load = this.track(script);
    this.loading.add(load);
    await load;
    this.loading.delete(load);
  }
}
