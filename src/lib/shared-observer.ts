import { onAbort } from './waiting.js';

type Observe<Entry> = (element: Element, signal: AbortSignal, listener: (entry: Entry) => void) => void;

/** Lets any number of listeners share one observer, which is made on first use. */
export function sharedObserver<Entry extends { target: Element }>(
  create: (report: (entries: Entry[]) => void) => Pick<ResizeObserver, 'observe' | 'unobserve'>,
): Observe<Entry> {
  const listeners = new WeakMap<Element, Set<(entry: Entry) => void>>();
  let shared: ReturnType<typeof create> | undefined;

  return (element, signal, listener) => {
    const observer = (shared ??= create((entries) => {
      for (const entry of entries) listeners.get(entry.target)?.forEach((notify) => notify(entry));
    }));
    const own = listeners.get(element) ?? new Set();
    listeners.set(element, own.add(listener));
    // Observing afresh makes the browser report the present state to the new listener.
    observer.unobserve(element);
    observer.observe(element);
    onAbort(signal, () => {
      own.delete(listener);
      if (!own.size) observer.unobserve(element);
    });
  };
}

export const observeSize = sharedObserver<ResizeObserverEntry>((report) => new ResizeObserver(report));
