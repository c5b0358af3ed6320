import { pagePart } from './page.js';
import { keepIn, type Signal } from './waiting.js';

const listenersByType = pagePart('page-events', () => new Map<string, Set<(event: Event) => void>>());

function dispatch(event: Event): void {
  listenersByType()
    .get(event.type)
    ?.forEach((listener) => listener(event));
}

/** Hears each event of `type` anywhere in the page. All slots share one real listener, which goes with the last. */
export function onPageEvent(type: string, signal: Signal, listener: (event: Event) => void): void {
  const listeners = listenersByType().get(type) ?? new Set();
  listenersByType().set(type, listeners);
  if (!listeners.size) addEventListener(type, dispatch, { capture: true });
  keepIn(
    listeners,
    (event) => listener(event),
    signal,
    () => removeEventListener(type, dispatch, { capture: true }),
  );
}
