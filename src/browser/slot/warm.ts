import { fetchAhead, scanMarkup } from '../engine/fetching/look-ahead.js';
import { addToPage } from '../engine/fetching/preload.js';
import { consentAnswered, consentFor } from '../gates/consent/consent.js';
import { painted } from '../gates/page-ready.js';
import { afterThisTask, nextTask } from '../lib/next-task.js';
import { onAbort, type Signal, span } from '../lib/waiting.js';
import { setting } from '../settings/settings.js';
import { matchingSources } from './media.js';
import type { Slot } from './slot.js';

// A script that a consent manager has retyped will not run.
const REQUESTERS = 'script:not([type*=plain]),[src]:not(script)';
/** The origin in a `src`, be that an attribute or part of a script's code. */
const SOURCE_ORIGIN = /[\s.]src\W*?((https?:)?\/\/[\w.:-]+)/gi;

function connect(html: string, signal: Signal): void {
  for (const { outerHTML, crossOrigin } of scanMarkup(html, REQUESTERS)) {
    for (const [, href] of outerHTML.matchAll(SOURCE_ORIGIN)) {
      // A request without credentials uses a connection of its own.
      const link = addToPage('link', { rel: 'preconnect', crossOrigin, href });
      onAbort(signal, () => link.remove());
    }
  }
}

/** Prepares for the slot's first tag, as `warm` asks, until `waiting` ends. What is fetched is kept for this `run`. */
export async function warmUp(slot: Slot, waiting: Signal, run: Signal): Promise<void> {
  const warm = setting(slot, 'warm');
  if (warm === 'off') return;
  await painted();
  // After this task, a slot that has nothing to wait for is past its trigger, and will fetch at full priority instead.
  await afterThisTask();
  // Each slot reads its tag in a task of its own, so that many do not add up to a long one.
  await nextTask();
  if (waiting.aborted) return;

  const kept = span(run);
  slot.settled.then(kept.end);
  const [source] = matchingSources(slot, kept, kept.end);
  if (!source?.trusted) return;
  while (!consentFor(source.needs)) await consentAnswered(source.needs, waiting);
  if (kept.aborted || waiting.aborted) return;

  connect(source.html, waiting);
  const willStart = ['load', 'now', 'idle'].includes(setting(slot, 'when'));
  // A frame would not find what the page has fetched, and would ask again.
  if (warm === 'fetch' && willStart && !source.setting('isolate')) fetchAhead(source.html, kept, 'low');
}
