import { giveUpSheets, pendingResources, SHEETS } from '../../engine/resources.js';
import type { Turn } from '../../engine/schedule.js';
import type { RunningTag } from '../../engine/tag.js';
import { waitWithinReason } from '../../engine/wait-within-reason.js';

/** A script waits for the style sheets above it. Gives undefined if there is none to wait for. */
export function sheetsLoaded(tag: RunningTag, turn: Turn): Promise<void> | undefined {
  const areLoaded = () => pendingResources(tag, SHEETS).length === 0;
  if (areLoaded()) return undefined;
  turn.release();
  return waitWithinReason(tag, areLoaded).then(() => giveUpSheets(tag));
}
