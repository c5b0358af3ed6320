// A wait that takes a signal never ends once the signal is aborted, so the code after it is simply dropped.

export function onAbort(signal: AbortSignal, cleanUp: () => void): void {
  if (signal.aborted) cleanUp();
  else signal.addEventListener('abort', cleanUp, { once: true });
}

/** A controller that is also aborted with `parent`. */
export function childController(parent: AbortSignal): AbortController {
  const child = new AbortController();
  if (parent.aborted) child.abort();
  parent.addEventListener('abort', () => child.abort(), { signal: child.signal });
  return child;
}

/** Waits until `listen` calls `done`. The signal that `listen` is given ends with the wait. */
export function waitFor(signal: AbortSignal, listen: (done: () => void, signal: AbortSignal) => void): Promise<void> {
  const wait = childController(signal);
  return new Promise((resolve) => {
    listen(() => {
      if (!signal.aborted) resolve();
      wait.abort();
    }, wait.signal);
  });
}

export function delay(ms: number, signal: AbortSignal): Promise<void> {
  return waitFor(signal, (done, signal) => {
    const timer = setTimeout(done, ms);
    onAbort(signal, () => clearTimeout(timer));
  });
}

export function repeat(ms: number, signal: AbortSignal, action: () => void): void {
  const timer = setInterval(action, ms);
  onAbort(signal, () => clearInterval(timer));
}

/** Waits for `promise`, but for no longer than `ms`. */
export function atMost(ms: number, signal: AbortSignal, promise: Promise<unknown>): Promise<void> {
  return waitFor(signal, (done, signal) => {
    promise.then(done);
    delay(ms, signal).then(done);
  });
}

/** Waits for the first of the events `types`. */
export function eventOn(target: EventTarget, types: string[], signal: AbortSignal): Promise<void> {
  return waitFor(signal, (done, signal) => {
    for (const type of types) target.addEventListener(type, done, { signal, passive: true });
  });
}
