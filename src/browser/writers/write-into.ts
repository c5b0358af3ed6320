import { runTag } from '../engine/run-tag.js';
import { type TagReport, tagReport } from '../engine/tag-report.js';
import { delay, listen, onAbort, span } from '../lib/waiting.js';
import { patchDocument } from '../patches/patch-document.js';
import { nativeWriter } from './native-writer.js';

export interface WriteOptions {
  /** Stops the tag, and rejects with the signal's reason. */
  signal?: AbortSignal;
  /** Milliseconds after which an unfinished tag is stopped, with a `TimeoutError`. There is none by default. */
  timeout?: number;
}

/** Appends `html` to `element` as if it stood there during parsing, `document.write` and all. */
export function write(
  element: Element,
  html: string,
  { signal, timeout = Infinity }: WriteOptions = {},
): Promise<TagReport> {
  return new Promise((resolve, reject) => {
    if (!element?.isConnected || typeof html !== 'string')
      throw new TypeError('write() needs an element in the page and a string');

    signal?.throwIfAborted();
    patchDocument(element.ownerDocument);
    const deadline = performance.now() + timeout;
    const writing = span();
    const unfinished = span(writing);
    const stop = (reason: unknown) => {
      reject(reason);
      writing.end();
    };
    if (signal) listen(signal, 'abort', writing, () => stop(signal.reason));
    delay(timeout, unfinished).then(() => stop(new DOMException(`no end after ${timeout} ms`, 'TimeoutError')));

    const tag = runTag(
      nativeWriter,
      {
        html,
        document: element.ownerDocument,
        signal: writing,
        timeLeft: () => deadline - performance.now(),
        place(content) {
          content.style.display = 'contents';
          element.append(content);
        },
        onProgress() {},
      },
      () => {
        resolve(tagReport(tag.progress));
        unfinished.end();
      },
    );
    onAbort(tag.signal, () => stop(new RangeError(tag.progress.stopped?.message)));
  });
}
