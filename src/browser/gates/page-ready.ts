import { eventOn, type Signal, span, until } from '../lib/waiting.js';
import { realReadyState } from '../patches/load-events.js';

const STALLED_LOAD = 3000;
const LONGEST_FIRST_PAINT = 200;

// Script optimisers fake `document.readyState`, and hold back or replay the load events. They leave the timings alone,
// but a document that was written by script may have none.
const isParsed = () => performance.timing.domInteractive || realReadyState(document) !== 'loading';
const isLoaded = () => performance.timing.loadEventStart || realReadyState(document) === 'complete';

export async function domParsed(signal: Signal): Promise<void> {
  if (!isParsed()) await until(signal, () => performance.timing.domContentLoadedEventStart || isLoaded());
}

/** A light page can be ready before its first paint, which tags would then compete with. */
export function painted(signal: Signal): Promise<void> {
  return until(signal, () => top !== window || performance.getEntriesByType('paint').length, LONGEST_FIRST_PAINT);
}

function isStalled(): boolean {
  const parsedAt = performance.timing.domContentLoadedEventStart || Infinity;
  return Date.now() - parsedAt > STALLED_LOAD;
}

let loading: Promise<void> | undefined;

/** Resolves after the load event and the first paint, unless something else on the page stalls them. */
export function pageLoaded(): Promise<void> {
  loading ??= waitForLoad();
  return loading;
}

async function waitForLoad(): Promise<void> {
  const signal = span();
  await Promise.race([eventOn(window, 'load', signal), until(signal, () => isLoaded() || isStalled())]);
  await painted(signal);
  signal.end();
}

const isFollowed = (node: Node | null): unknown =>
  node && node !== document.body && (node.nextSibling ?? isFollowed(node.parentNode));

/**
 * Waits while the page is prerendered or is Turbo's preview of the next one, and, with the loader in the head,
 * until the parser is past the slot's templates.
 */
export function slotIsLive(slot: Element, signal: Signal): Promise<void> {
  return until(
    signal,
    () =>
      !(document as { prerendering?: boolean }).prerendering &&
      !slot.closest('[data-turbo-preview]') &&
      (isParsed() || isFollowed(slot)),
  );
}
