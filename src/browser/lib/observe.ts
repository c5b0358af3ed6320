import { pagePart } from './page.js';
import { keepIn, type Signal } from './waiting.js';

type Observe<Entry> = (element: Element, signal: Signal, listener: (entry: Entry) => void) => void;

/** Lets many listeners use one observer, since the browser works through each observer in every frame. */
function share<Entry extends { target: Element }>(
  create: (report: (entries: Entry[]) => void) => IntersectionObserver | ResizeObserver,
): Observe<Entry> {
  const listeners = new WeakMap<Element, Set<(entry: Entry) => void>>();
  const observer = create((entries) => {
    for (const entry of entries) listeners.get(entry.target)?.forEach((notify) => notify(entry));
  });

  return (element, signal, listener) => {
    const own = listeners.get(element) ?? new Set();
    listeners.set(element, own);
    // Observing afresh makes the browser report the present state to the new listener.
    if (own.size) observer.unobserve(element);
    observer.observe(element);
    keepIn(own, listener, signal, () => observer.unobserve(element));
  };
}

const sizeObserver = pagePart('size-observer', () =>
  share<ResizeObserverEntry>((report) => new ResizeObserver(report)),
);

export function observeSize(element: Element, signal: Signal, listener: () => void): void {
  // The wrapper keeps two calls with one listener apart, so that each ends with its own signal.
  sizeObserver()(element, signal, () => listener());
}

const STEP_COUNT = 20;

function createViewportObserver(rootMargin: string): Observe<IntersectionObserverEntry> {
  // An ad's share in view is summed over its parts, so each part has to report in small steps.
  const threshold = Array.from({ length: STEP_COUNT + 1 }, (_, step) => step / STEP_COUNT);
  // Without a root, a margin has no effect on a page that is itself in a frame.
  const options = rootMargin ? { root: document, rootMargin } : { threshold };
  return share<IntersectionObserverEntry>((report) => new IntersectionObserver(report, options));
}

const viewportObservers = pagePart('viewport-observers', () => new Map<string, Observe<IntersectionObserverEntry>>());

/** Tells `listener` how `element` meets the viewport, or the margin round it. One observer serves each margin. */
export function observeViewport(
  element: Element,
  signal: Signal,
  listener: (entry: IntersectionObserverEntry) => void,
  rootMargin = '',
): void {
  const observers = viewportObservers();
  if (!observers.has(rootMargin)) observers.set(rootMargin, createViewportObserver(rootMargin));
  observers.get(rootMargin)!(element, signal, listener);
}
