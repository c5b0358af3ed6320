import { onChangeOf } from '../lib/changes.js';
import { type Signal, span } from '../lib/waiting.js';
import { connectedSlots } from './connected-slots.js';
import type { Slot } from './slot.js';
import { readTags, type Source } from './sources.js';
import { mediaMatches } from './space/media-queries.js';

// A slot that has not started yet has a reservation to keep right too.
onChangeOf('media', span(), () => connectedSlots().forEach((slot) => slot.requestUpdate()));

/** The tags whose `media` matches. `onChange` is called when that changes. */
export function matchingTags(slot: Slot, signal: Signal, onChange: () => void): Source[] {
  const tags = readTags(slot);
  const matches = (tag: Source) => mediaMatches(tag.setting('media'));
  const matching = tags.filter(matches);
  onChangeOf('media', signal, () => {
    if (tags.some((tag) => matches(tag) !== matching.includes(tag))) onChange();
  });
  return [...matching];
}
