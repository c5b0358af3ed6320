import { keepIn, onAbort, type Signal } from './waiting.js';

type Listener = (entry: IntersectionObserverEntry) => void;

export function observeSize(element: Element, signal: Signal, listener: () => void): void {
  const observer = new ResizeObserver(listener);
  observer.observe(element);
  onAbort(signal, () => observer.unobserve(element));
}

// An ad's share in view is summed over its parts, so each reports in small steps.
const STEPS = Array.from({ length: 21 }, (_, step) => step / 20);

function createViewportObserver(rootMargin: string) {
  const listeners = new WeakMap<Element, Set<Listener>>();
  const observer = new IntersectionObserver(
    (entries) => entries.forEach((entry) => listeners.get(entry.target)?.forEach((notify) => notify(entry))),
    // Without a root, a margin has no effect on a page that is itself in a frame.
    rootMargin ? { root: document, rootMargin } : { threshold: STEPS },
  );

  return (element: Element, signal: Signal, listener: Listener) => {
    const own = listeners.get(element) ?? new Set();
    listeners.set(element, own);
    // Observing afresh makes the browser report the present state to the new listener.
    observer.unobserve(element);
    observer.observe(element);
    keepIn(own, listener, signal, () => observer.unobserve(element));
  };
}

const observers: Record<string, ReturnType<typeof createViewportObserver>> = {};

/** Tells `listener` how `element` meets the viewport, or the margin round it. One observer serves each margin. */
export function observeViewport(element: Element, signal: Signal, listener: Listener, rootMargin = ''): void {
  observers[rootMargin] ??= createViewportObserver(rootMargin);
  observers[rootMargin](element, signal, listener);
}
