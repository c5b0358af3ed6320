import { endPageLoad } from '../engine/load-events.js';
import { assumeOwner, likelyOwner } from '../engine/owner.js';
import { createTag, type RunningTag } from '../engine/tag.js';
import { onUncaught } from '../lib/uncaught-errors.js';
import { delay, eventOn, onAbort, type Signal, span } from '../lib/waiting.js';
import { patchDocument } from '../patches/patch-document.js';
import { reclaimWrites } from '../patches/route-writes.js';
import { lendErrorHandler } from './error-handler.js';
import { callHook, isHookError } from './hooks.js';
import { createInsertionPoint, type InsertionPoint } from './insertion-point.js';
import { type FullOptions, type Html, nothing, type Options, withDefaults } from './options.js';
import { giveWriteMethods } from './write-methods.js';

/** Writes into one element. Its public members are those of postscribe's class of this name. */
export class WriteStream {
  id?: number;
  name?: string | number;
  readonly root: Element;
  readonly doc: Document;
  readonly win: typeof window | null;
  readonly options: FullOptions;
  readonly #life = span();
  readonly #tag: RunningTag;
  readonly #point: InsertionPoint;

  constructor(root: Element, options?: Options) {
    this.root = root;
    this.doc = root.ownerDocument;
    this.win = this.doc.defaultView;
    this.options = withDefaults(options);
    if (this.win) patchDocument(this.doc);

    this.#tag = createTag({
      html: '',
      label: 'postscribe()',
      document: this.doc,
      signal: this.#life,
      // Code that was written for postscribe counts on the page's real state and events.
      seesRealLoad: true,
      timeLeft: () => Infinity,
      place: nothing,
      onProgress: nothing,
    });
    endPageLoad(this.#tag, nothing);
    this.#point = createInsertionPoint(root, this.#tag, this.options);
    this.#tag.sink = (text) => {
      const changed = this.options.beforeWrite(text);
      this.#point.writeFromScript(changed);
      this.options.afterWrite(changed);
    };
  }

  write(...pieces: Html[]): void {
    this.#point.write(pieces);
  }

  /** No more is written, and the script that is waited for never runs. */
  abort(): void {
    this.#life.end();
  }

  /**
   * Writes `html` as one call, and calls `onEnd` once, however that ends.
   * Until `call` is aborted, a write that has no known owner is taken for this call's.
   * @internal
   */
  run(html: Html, call: Signal, onEnd: () => void): void {
    const { options, win } = this;
    const tag = this.#tag;
    const running = span(tag.signal);
    const fail = (msg: string) => callHook(() => options.error({ msg }));
    const stopAssuming = assumeOwner(tag);

    onAbort(call, stopAssuming);
    if (win) {
      reclaimWrites(this.doc);
      onAbort(running, () => reclaimWrites(this.doc, tag));
      giveWriteMethods(tag);
      lendErrorHandler(tag, win, running);
      const stopListening = onUncaught(win, ({ message, filename, lineno }) => {
        if (likelyOwner(this.doc) === tag && !isHookError()) fail(`${message} - ${filename}: ${lineno}`);
      });
      onAbort(running, stopListening);
      // A script in a frame that has been removed gets neither `load` nor `error`, and would keep the queue waiting.
      if (win !== window)
        eventOn(win, 'pagehide', running).then(() => tag.stop('writer-failed', 'the frame of the target has gone'));
    }
    if (options.timeout)
      delay(options.timeout, running).then(() => tag.stop('limit-passed', `no end after ${options.timeout} ms`));

    onAbort(running, () => {
      this.#point.close();
      stopAssuming();
      if (tag.progress.stopped) fail(tag.progress.stopped.message);
      onEnd();
    });
    this.#point.write([html], running.end);
  }
}
