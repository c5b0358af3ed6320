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

export type Call = [element: Element, html: Html, options: FullOptions] & { stream?: WriteStream };

const queue: Call[] = [];
const streams: Record<string, WriteStream> = {};
let nextId = 0;
/** Lasts while a call holds the queue. */
let currentCall: Span | undefined;

function releaseQueue(): void {
  currentCall?.end();
  currentCall = undefined;
}

function runNext(): void {
  const call = !currentCall && queue.shift();
  if (!call) return;
  const running = span();
  currentCall = running;
  callHook(() => call[2].afterDequeue());

  const [element, html, options] = call;
  const stream = new WriteStream(element, options);
  stream.id = nextId;
  nextId++;
  stream.name = options.name || stream.id;
  streams[stream.name] = stream;
  call.stream = stream;
  stream.run(html, running, () => {
    callHook(() => options.done());
    // After `'clear'` the queue may be another call's.
    if (currentCall === running) releaseQueue();
    runNext();
  });
  callHook(() => options.afterStreamStart());
}

function elementOf(target: Target | null): Element {
  let found: unknown = target;
  if (typeof target === 'string') found = target.startsWith('#') && document.getElementById(target.slice(1));
  else if (target && 'jquery' in target) found = target[0];
  if ((found as Element | null)?.nodeType !== Node.ELEMENT_NODE)
    throw new TypeError(`postscribe() needs an element, '#id' or a jQuery object, and found none for ${target}`);
  return found as Element;
}

/** Appends `html` to `target`, `document.write` and all, when the calls before it have ended. */
export function postscribe(target: Target, html: Html, options?: Options | (() => void) | null): Handle;
/** Forgets the calls that wait, and lets the next call start at once. */
export function postscribe(target: unknown, html: unknown, options: 'clear'): undefined;
export function postscribe(target: unknown, html: unknown, given?: Options | (() => void) | 'clear' | null) {
  if (given === 'clear') {
    queue.length = 0;
    nextId = 0;
    releaseQueue();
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
  queue.push(call);
  runNext();
  return handle;
}

postscribe.queue = queue;
postscribe.streams = streams;
postscribe.WriteStream = WriteStream;
