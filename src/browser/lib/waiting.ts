// A wait that takes a signal never ends once the signal is aborted, so the code after it is simply dropped.

// Taken before the loader patches it, or else a wait that begins in a tag's code would count as that tag's timer.
const { setInterval } = globalThis;

/**
 * An `AbortSignal` in all but cost. Each slot makes dozens, and real ones, with their listeners,
 * are slow to make and to collect.
 */
export interface Signal {
  aborted: boolean;
  readonly cleanUps: Set<() => void>;
}

/** A span of time that ends with `end()` or with its parent, and takes its listeners, timers and waits with it. */
export interface Span extends Signal {
  end(): void;
}

export function span(parent?: Signal): Span {
  const cleanUps = new Set<() => void>();
  const self = { aborted: false, cleanUps, end };
  function end(): void {
    self.aborted = true;
    parent?.cleanUps.delete(end);
    for (const cleanUp of cleanUps) {
      cleanUps.delete(cleanUp);
      cleanUp();
    }
  }
  if (parent) onAbort(parent, end);
  return self;
}

export function onAbort(signal: Signal, cleanUp: () => void): void {
  if (signal.aborted) cleanUp();
  else signal.cleanUps.add(cleanUp);
}

/** Keeps `item` in `set` until `signal` is aborted. `onEmpty` is called if it is then the last to leave. */
export function keepIn<Item>(set: Set<Item>, item: Item, signal: Signal, onEmpty: () => void): void {
  set.add(item);
  onAbort(signal, () => {
    set.delete(item);
    if (!set.size) onEmpty();
  });
}

/** Listens for the space-separated `types` until `signal` is aborted. */
export function listen<Type extends Event>(
  target: EventTarget,
  types: string,
  signal: Signal,
  listener: (event: Type) => void,
  { capture = false } = {},
): void {
  for (const type of types.split(' ')) {
    target.addEventListener(type, listener as EventListener, capture);
    onAbort(signal, () => target.removeEventListener(type, listener as EventListener, capture));
  }
}

/** Waits until `start` calls `done`. The signal that `start` is given ends with the wait. */
export function waitFor(signal: Signal, start: (done: () => void, signal: Signal) => void): Promise<void> {
  const wait = span(signal);
  return new Promise((resolve) => {
    start(() => {
      if (!signal.aborted) resolve();
      wait.end();
    }, wait);
  });
}

export function repeat(ms: number, signal: Signal, action: () => void): void {
  const timer = setInterval(action, ms);
  onAbort(signal, () => clearInterval(timer));
}

/** Waits for `ms`, or until `sooner` resolves. */
export function delay(ms: number, signal: Signal, sooner?: Promise<unknown>): Promise<void> {
  return waitFor(signal, (done, signal) => {
    sooner?.then(done);
    if (ms < 2 ** 31) repeat(ms, signal, done);
  });
}

export function eventOn(target: EventTarget, types: string, signal: Signal): Promise<void> {
  return waitFor(signal, (done, signal) => listen(target, types, signal, done));
}
