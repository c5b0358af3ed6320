import { pagePart } from '../lib/page.js';
import { delay, listen, onAbort, repeat, type Signal, span, waitFor } from '../lib/waiting.js';
import { realReadyState } from '../patches/load-events.js';

const STALLED_LOAD = 3000;
const LONGEST_FIRST_PAINT = 200;
const RECHECK_INTERVAL = 1000;

// Script optimisers fake `document.readyState`, and hold back or replay the load events. They leave the timings alone,
// but a document that was written by script may have none.
export const isParsed = () => Boolean(performance.timing.domInteractive) || realReadyState(document) !== 'loading';
const isLoaded = () => Boolean(performance.timing.loadEventStart) || realReadyState(document) === 'complete';
const isContentLoaded = () => Boolean(performance.timing.domContentLoadedEventStart) || isLoaded();

/** Calls `listener` when the browser records a performance entry of `type`, or has done so already. */
function onEntry(type: string, signal: Signal, listener: () => void): void {
  const observer = new PerformanceObserver(listener);
  observer.observe({ type, buffered: true });
  onAbort(signal, () => observer.disconnect());
}

/** Waits until `isReached`, which is asked at each sign that the page has got further with its loading. */
async function reached(isReached: () => boolean, signal: Signal): Promise<void> {
  if (isReached()) return;
  await waitFor(signal, (done, signal) => {
    const check = () => isReached() && done();
    listen(document, 'DOMContentLoaded', signal, check);
    listen(window, 'load', signal, check);
    // These two serve a page whose optimiser keeps the events from us.
    onEntry('navigation', signal, check);
    repeat(RECHECK_INTERVAL, signal, check);
  });
}

async function waitForPaint(): Promise<void> {
  // A frame that is out of sight may never be painted.
  if (top !== window || performance.getEntriesByType('paint').length) return;
  await waitFor(span(), (done, signal) => {
    onEntry('paint', signal, done);
    delay(LONGEST_FIRST_PAINT, signal).then(done);
  });
}

async function waitForLoad(contentLoaded: Promise<void>): Promise<void> {
  await contentLoaded;
  const signal = span();
  const sinceContentLoaded = Date.now() - (performance.timing.domContentLoadedEventStart || Date.now());
  await delay(Math.max(0, STALLED_LOAD - sinceContentLoaded), signal, reached(isLoaded, signal));
  signal.end();
  // A light page can be ready before its first paint, which tags would then compete with.
  await waitForPaint();
}

/** The loader asks for this as it starts. Asked first from a tag's code, its listeners would be taken for the tag's. */
export const pageProgress = pagePart('page-progress', () => {
  const contentLoaded = reached(isContentLoaded, span());
  return { contentLoaded, loaded: waitForLoad(contentLoaded) };
});

/** Resolves once all the page's markup is there. */
export const domParsed = () => (isParsed() ? Promise.resolve() : pageProgress().contentLoaded);

/** Resolves after the load event and the first paint, unless something else on the page stalls them. */
export const pageLoaded = () => pageProgress().loaded;

/** Resolves after the first paint, unless that is long in coming. */
export const painted = pagePart('first-paint', waitForPaint);
