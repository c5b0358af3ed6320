import { imagesLoaded } from '../lib/images-loaded.js';
import { nextTask } from '../lib/next-task.js';
import { changeReadyState, endPageLoad, replay, subscriptionsOf } from './load-events.js';
import { FRAMES, pendingResources, SHEETS } from './resources.js';
import type { RunningTag } from './tag.js';
import { waitWithinReason } from './wait-within-reason.js';

export const hasPendingScripts = (tag: RunningTag) => tag.progress.scripts.some(({ end }) => !end);

/** Replays `DOMContentLoaded`, and waits for what holds a page's `load` back: scripts, sheets, frames and images. */
async function approachLoad(tag: RunningTag): Promise<void> {
  replay(tag, 'DOMContentLoaded');
  if (!subscriptionsOf(tag).length) return;
  // By then the scripts that the tag has just injected are on record.
  await nextTask();
  await waitWithinReason(tag, () => !hasPendingScripts(tag) && !pendingResources(tag, `${SHEETS},${FRAMES}`).length);
  await imagesLoaded(tag.content!, tag.signal);
  await tag.schedule?.reach('loaded', { mayServeOthers: true });
  // A listener may have been added in the meantime.
  replay(tag, 'DOMContentLoaded');
}

function replayLoad(tag: RunningTag): void {
  replay(tag, 'load');
  replay(tag, 'pageshow');
}

/** Inline, an async script would have been in time for the events. */
async function serveLateListener(tag: RunningTag): Promise<void> {
  await nextTask();
  await approachLoad(tag);
  replayLoad(tag);
}

/** Takes a parsed tag through the end of a page's loading: deferred scripts, `DOMContentLoaded`, and then `load`. */
export async function finishTag(tag: RunningTag, runDeferred?: () => Promise<void>): Promise<void> {
  const hasCodeLeft = () => subscriptionsOf(tag).length > 0 || hasPendingScripts(tag);

  tag.expectDrawing(finishTag);
  tag.update({ parsed: true });
  await tag.schedule?.reach('parsed', { mayServeOthers: Boolean(runDeferred) || hasCodeLeft() });
  changeReadyState(tag, 'interactive');
  await runDeferred?.();
  await tag.schedule?.reach('ready', { mayServeOthers: hasCodeLeft() });
  await approachLoad(tag);
  changeReadyState(tag, 'complete');
  endPageLoad(tag, () => serveLateListener(tag));
  replayLoad(tag);
  tag.stopExpecting(finishTag);
}
