import { imagesLoaded } from '../lib/images-loaded.js';
import { atMost, childController, delay, onAbort, repeat, waitFor } from '../lib/waiting.js';
import { loadEventsOf } from './ownership/load-events.js';
import { actAs, own, presume } from './ownership/owner.js';
import type { Tag } from './tag.js';
import { hasEarlierTags } from './turns/earlier-tags.js';
import { recordGlobals, recordRepeatedValues } from './turns/globals.js';
import { nextBlockingScript } from './turns/next-blocking-script.js';
import { cancelScript } from './turns/preload.js';
import { Turn } from './turns/turn.js';
import type { Job } from './writer.js';

const LONGEST_HOLD = 1000;
const LONGEST_WAIT = 30_000;
const LEASE_STEP = 50;
const LEASE_STEPS = 5;

/** Runs one tag's scripts, for whichever writer parses it: in turns, as that tag, and with parse time imitated. */
export class ScriptRunner {
  readonly #job: Job;
  readonly #tag: Tag;
  readonly #turn: Turn;

  constructor(job: Job, tag: Tag) {
    this.#job = job;
    this.#tag = tag;
    this.#turn = new Turn(tag, job.signal);
  }

  /** A share of the time that is left, so that a wait still leaves the tag some to finish in. */
  #timeLeft(share: number): number {
    return Math.min(LONGEST_WAIT, (this.#job.deadline - performance.now()) * share);
  }

  claim(script: HTMLScriptElement): void {
    own(script, this.#tag);
    if (this.#job.nonce) script.nonce = this.#job.nonce;
  }

  /** Takes the turn for inline set-up code, if possible together with the script in `rest` that will read it. */
  async takeTurnBefore(rest: string): Promise<void> {
    const next = nextBlockingScript(rest);
    if (next) this.claim(next);
    await this.#turn.take(next, Math.min(LONGEST_HOLD, this.#timeLeft(1 / 2)));
  }

  /** Calls `insert`, which runs the inline code `source` before it returns. */
  runInline(source: string, insert: () => void): void {
    const tag = this.#tag;
    const outer = tag.readyState;
    tag.readyState = 'loading';
    if (!tag.progress.ranInline) tag.update({ ranInline: true });
    try {
      actAs(tag, insert);
    } finally {
      tag.readyState = outer;
    }
    recordRepeatedValues(tag.globals, source);
  }

  /** Waits for `script` to arrive, calls `insert` in this tag's turn, and resolves when it has run or failed. */
  async runExternal(script: HTMLScriptElement, insert: () => void, readyState: DocumentReadyState = 'loading'): Promise<void> {
    const tag = this.#tag;
    const ended = tag.track(script);
    const preload = await this.#turn.take(script);
    if (!tag.live) return;

    insert();
    // Inline too, a script whose parent has left the page does not run.
    if (!script.isConnected) return;
    const running = childController(this.#job.signal);
    let hasEnded = false;
    onAbort(running.signal, () => hasEnded || cancelScript(script));
    // In a shadow tree `document.currentScript` is null.
    if (script.getRootNode() !== document) onAbort(running.signal, presume(tag));
    tag.readyState = readyState;

    // The turn is a lease, for a script that was not preloaded after all. It is counted in steps,
    // so that a long task on the page does not use it up. With no set-up to protect, there is no lease.
    let steps = preload || tag.progress.ranInline ? LEASE_STEPS : 0;
    if (!steps) this.#turn.release();
    repeat(LEASE_STEP, running.signal, () => --steps || this.#turn.release());

    await ended;
    hasEnded = true;
    running.abort();
    tag.readyState = undefined;
    if (steps <= 0) recordGlobals(tag.globals);
    if (preload) this.#turn.spend(preload);
  }

  /** Waits without holding the turn, but for no longer than most of the time that is left. */
  standAside(promise: Promise<unknown>): Promise<void> {
    this.#turn.release();
    return atMost(this.#timeLeft(3 / 4), this.#job.signal, promise);
  }

  /** Waits until the global `name` exists or no earlier tag can define it any more. */
  async awaitGlobal(name: string): Promise<void> {
    const polling = childController(this.#job.signal);
    await this.standAside(
      waitFor(polling.signal, (done, signal) => repeat(20, signal, () => (name in window || !hasEarlierTags(this.#tag)) && done())),
    );
    polling.abort();
  }

  endTurn(): void {
    this.#turn.end();
  }

  /** Takes the tag through the end of a page's parsing: deferred scripts, `DOMContentLoaded`, and then `load`. */
  async finish(content: Element, runDeferred?: () => Promise<void>): Promise<void> {
    const tag = this.#tag;
    const events = loadEventsOf(tag);
    // The markup has shown that it needs no more time, but what follows may still draw.
    tag.expectDrawing(this);
    tag.update({ parsed: true });

    events.replay('readystatechange', 'interactive');
    await runDeferred?.();
    events.replay('DOMContentLoaded', 'interactive');
    this.endTurn();
    if (events.subscriptions.some(({ type }) => type !== 'DOMContentLoaded')) {
      // A moment for the scripts that the tag has just injected to be noticed.
      await delay(0, this.#job.signal);
      await this.standAside(Promise.all([...tag.loading, imagesLoaded(content, this.#job.signal)]));
    }
    events.replay('readystatechange', 'complete');
    events.replay('load', 'complete');
    tag.expectDrawing(this, false);
  }
}
