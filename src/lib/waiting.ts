// A wait that takes a signal never ends once the signal is aborted, so the code after it is simply dropped.

const POLL_INTERVAL = 20;

/** A span of time that ends with `end()` or with its parent, and takes its listeners, timers and waits with it. */
export interface Span {
  signal: AbortSignal;
  end(): void;
}

export function span(parent?: AbortSignal): Span {
  const controller = new AbortController();
  const { signal } = controller;
  // The default reason is an exception, whose stack trace is slow to make and keeps the slot alive.
  const end = () => controller.abort(0);
  if (parent?.aborted) end();
  if (parent) listen(parent, 'abort', signal, end);
  return { signal, end };
}

export function onAbort(signal: AbortSignal, cleanUp: () => void): void {
  if (signal.aborted) cleanUp();
  else signal.addEventListener('abort', cleanUp, { once: true });
}

/** Listens for the space-separated `types` until `signal` is aborted. */
export function listen<Type extends Event>(
  target: EventTarget,
  types: string,
  signal: AbortSignal | undefined,
  listener: (event: Type) => void,
  capture?: boolean,
): void {
  for (const type of types.split(' ')) target.addEventListener(type, listener as EventListener, { signal, capture });
}

/** Waits until `start` calls `done`. The signal that `start` is given ends with the wait. */
export function waitFor(signal: AbortSignal, start: (done: () => void, signal: AbortSignal) => void): Promise<void> {
  const wait = span(signal);
  return new Promise((resolve) => {
    start(() => {
      if (!signal.aborted) resolve();
      wait.end();
    }, wait.signal);
  });
}

export function repeat(ms: number, signal: AbortSignal, action: () => void): void {
  const timer = setInterval(action, ms);
  onAbort(signal, () => clearInterval(timer));
}

/** Waits for `ms`, or until `sooner` resolves. */
export function delay(ms: number, signal: AbortSignal, sooner?: Promise<unknown>): Promise<void> {
  return waitFor(signal, (done, signal) => {
    sooner?.then(done);
    if (ms < 2 ** 31) repeat(ms, signal, done);
  });
}

/** Waits, for at most `ms`, for a short-lived condition that has no event of its own. */
export function until(signal: AbortSignal, test: () => unknown, ms = Infinity): Promise<void> {
  const deadline = performance.now() + ms;
  return waitFor(signal, (done, signal) => {
    const check = () => (test() || performance.now() > deadline) && done();
    check();
    if (!signal.aborted) repeat(POLL_INTERVAL, signal, check);
  });
}

export function eventOn(target: EventTarget, types: string, signal: AbortSignal): Promise<void> {
  return waitFor(signal, (done, signal) => listen(target, types, signal, done));
}
