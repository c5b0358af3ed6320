// Runs first in each pane, and tells the lab what it measures.
import type { SlotSettleEvent } from '../../src/browser/slot/events.js';
import { emptyMeasurement } from './measurement.js';

const TICK = 100;
const measured = emptyMeasurement();
let changed = true;

function record(changes: Partial<typeof measured> = {}): void {
  Object.assign(measured, changes);
  changed = true;
}

const isReported = (type: string) => PerformanceObserver.supportedEntryTypes.includes(type);

function observe<Entry extends PerformanceEntry>(type: string, take: (entry: Entry) => void): void {
  if (!isReported(type)) return;
  const observer = new PerformanceObserver((list) => {
    for (const entry of list.getEntries()) take(entry as Entry);
  });
  observer.observe({ type, buffered: true });
}

function addShift({ value, hadRecentInput }: PerformanceEntry & { value: number; hadRecentInput: boolean }): void {
  if (!hadRecentInput) record({ layoutShift: measured.layoutShift! + value });
}

function isWhollyOnScreen(): boolean {
  if (!frameElement) return true;
  const { top, bottom } = frameElement.getBoundingClientRect();
  return top >= 0 && bottom <= parent.innerHeight;
}

// A pane off screen is not painted until it is scrolled to, which would time the reader and not the page.
if (isWhollyOnScreen()) {
  observe('largest-contentful-paint', ({ startTime }) => record({ largestPaint: startTime }));
  if (isReported('layout-shift')) record({ layoutShift: 0 });
  observe('layout-shift', addShift);
}
observe('resource', ({ name, startTime, duration }) => {
  const zone = new URL(name).searchParams.get('zone');
  if (zone) record({ hops: [...measured.hops, { zone, start: startTime, end: startTime + duration }] });
});

let parsedToEnd = false;
new MutationObserver(() => {
  for (const ad of document.querySelectorAll<HTMLElement>('[data-mock-ad]'))
    measured.ads[ad.dataset.mockAd!] ??= performance.now();
  record();
  if (parsedToEnd || !document.getElementById('last-paragraph')) return;
  parsedToEnd = true;
  requestAnimationFrame(() => record({ articleEnd: performance.now(), blockedFor: undefined }));
}).observe(document, { childList: true, subtree: true });

addEventListener('load', () => record({ load: performance.now() }), { once: true });
addEventListener('slot-settle', (event) => {
  const { name, state } = (event as SlotSettleEvent).detail;
  record({ states: { ...measured.states, [name.replace('slot-', '')]: state } });
});

// The panes share a thread with the lab, so reports are batched to keep its drawing out of their figures.
setInterval(() => {
  if (!parsedToEnd) record({ blockedFor: performance.now() });
  if (changed) parent.postMessage(measured, location.origin);
  changed = false;
}, TICK);
