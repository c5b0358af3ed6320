import { atMost, onAbort } from '../lib/waiting.js';
import { page } from '../lib/page.js';
import { nativeWriter } from './native/native-writer.js';
import { runWriter } from './run-writer.js';
import { scriptReports, type ScriptReport } from './script-reports.js';

export interface WriteOptions {
  /** Stops the tag, and rejects with the signal's reason. */
  signal?: AbortSignal;
  /** Milliseconds after which an unfinished tag is stopped, with a `TimeoutError`. There is none by default. */
  timeout?: number;
}

export interface WriteResult {
  scripts: ScriptReport[];
  /** Scripts that failed to load or threw. As inline, these do not stop the rest of the tag. */
  errors: string[];
}

/** Appends `html` to `element` as if it stood there during parsing, `document.write` and all. */
export function write(element: Element, html: string, { signal, timeout = Infinity }: WriteOptions = {}): Promise<WriteResult> {
  return new Promise((resolve, reject) => {
    if (!element?.isConnected) throw new TypeError('write() needs an element that is in the page');
    if (typeof html !== 'string') throw new TypeError(`write() needs a string of HTML, not ${typeof html}`);
    if (!(timeout >= 0)) throw new TypeError(`write() needs a timeout in milliseconds, not ${timeout}`);
    signal?.throwIfAborted();

    const writing = new AbortController();
    const stop = (reason: unknown) => {
      reject(reason);
      writing.abort();
    };
    if (signal) onAbort(signal, () => stop(signal.reason));

    const { tag, finished } = runWriter(nativeWriter, {
      html,
      signal: writing.signal,
      deadline: performance.now() + timeout,
      nonce: page.nonce,
      place(content) {
        content.style.display = 'contents';
        element.append(content);
      },
    });
    let hasFinished = false;
    const ended = finished.then(() => (hasFinished = true));
    (timeout < 2 ** 31 ? atMost(timeout, writing.signal, ended) : ended).then(() => {
      const { progress } = tag;
      if (progress.stopped) stop(new RangeError(progress.stopped));
      else if (!hasFinished) stop(new DOMException(`the tag did not finish in ${timeout} ms`, 'TimeoutError'));
      else resolve({ scripts: scriptReports(progress), errors: [...progress.errors] });
    });
  });
}
