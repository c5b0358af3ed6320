import { onChangeOf } from '../lib/changes.js';
import { type Signal, span } from '../lib/waiting.js';
import { connectedSlots } from './connected-slots.js';
import type { Slot } from './slot.js';
import { readSources, type Source } from './sources.js';
import { mediaMatches } from './space/media-queries.js';

/** Keeps each slot's reserved box right, also before it starts, when the screen or the page's defaults change. */
export function keepReservationsRight(): void {
  onChangeOf('media', span(), () => {
    for (const slot of connectedSlots()) slot.requestUpdate();
  });
  onChangeOf('defaults', span(), () => {
    for (const slot of connectedSlots()) if (slot.state === 'pending') slot.requestUpdate();
  });
}

/** The tags whose `media` matches. `onChange` is called when that changes. */
export function matchingSources(slot: Slot, signal: Signal, onChange: () => void): Source[] {
  const sources = readSources(slot);
  const matches = (source: Source) => mediaMatches(source.setting('media'));
  const matching = sources.filter(matches);
  onChangeOf('media', signal, () => {
    if (sources.some((source) => matches(source) !== matching.includes(source))) onChange();
  });
  return [...matching];
}
