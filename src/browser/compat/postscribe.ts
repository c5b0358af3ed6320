import { pagePart } from '../lib/page.js';
import { type Span, span } from '../lib/waiting.js';
import { callHook } from './hooks.js';
import { type FullOptions, type Html, nothing, type Options, withDefaults } from './options.js';
import { WriteStream } from './stream.js';

/** An element, `'#id'`, or a jQuery object, of which the first element is taken. */
export type Target = Element | string | { jquery: string; [index: number]: Element };

export interface Handle {
  /** Nothing more of the call is written or run. Its `done` is still called. */
  cancel(): void;
}

/** A list, because that is how postscribe shows a call to `beforeEnqueue` and in its `queue`. */
export type Call = [element: Element, html: Html, options: FullOptions] & { stream?: WriteStream };

/** Runs calls one at a time. Copies of this module share it, so that calls keep their order whichever copy takes them. */
class CallQueue {
  readonly waiting: Call[] = [];
  readonly streams: Record<string, WriteStream> = {};
  #nextId = 0;
  /** Lasts while a call runs, and keeps the others waiting. */
  #running: Span | undefined;

  add(call: Call): void {
    this.waiting.push(call);
    this.#runNext();
  }

  clear(): void {
    this.waiting.length = 0;
    this.#nextId = 0;
    this.#release();
  }

  #release(): void {
    this.#running?.end();
    this.#running = undefined;
  }

  #runNext(): void {
    const call = !this.#running && this.waiting.shift();
    if (!call) return;
    const running = span();
    this.#running = running;
    callHook(() => call[2].afterDequeue());

    const [element, html, options] = call;
    const stream = new WriteStream(element, options);
    stream.id = this.#nextId;
    this.#nextId++;
    stream.name = options.name || stream.id;
    this.streams[stream.name] = stream;
    call.stream = stream;
    stream.run(html, running, () => {
      callHook(() => options.done());
      // After `'clear'`, another call may be running by now.
      if (this.#running === running) this.#release();
      this.#runNext();
    });
    callHook(() => options.afterStreamStart());
  }
}

export const callQueue = pagePart('postscribe-calls', () => new CallQueue());

function elementOf(target: Target | null): Element {
  let found: unknown = target;
  if (typeof target === 'string') found = target.startsWith('#') && document.getElementById(target.slice(1));
  else if (target && 'jquery' in target) found = target[0];
  if ((found as Element | null)?.nodeType !== document.ELEMENT_NODE)
    throw new TypeError(`postscribe() needs an element, '#id' or a jQuery object, and found none for ${target}`);
  return found as Element;
}

/** Appends `html` to `target`, `document.write` and all, when the calls before it have ended. */
export function postscribe(target: Target, html: Html, options?: Options | (() => void) | null): Handle;
/** Forgets the calls that wait, and lets the next call start at once. */
export function postscribe(target: unknown, html: unknown, options: 'clear'): undefined;
export function postscribe(target: unknown, html: unknown, given?: Options | (() => void) | 'clear' | null) {
  if (given === 'clear') {
    callQueue().clear();
    return undefined;
  }

  const options = withDefaults(typeof given === 'function' ? { done: given } : given);
  const element = elementOf(target as Target);
  const call: Call = [element, html as Html, options];
  const handle: Handle = {
    cancel() {
      if (call.stream) call.stream.abort();
      else call[1] = nothing;
    },
  };
  Object.assign(element, { postscribe: handle });
  options.beforeEnqueue(call);
  callQueue().add(call);
  return handle;
}
