import { childrenNamed } from '../../lib/children-named.js';
import { setting } from '../../settings/settings.js';
import { mediaMatches } from './media-queries.js';

type SlotElement = Element & { tag?: string };

/** The element with the settings of each of a slot's tags, in order. That is its template, or for a `tag` string the slot. */
export function originsOf(slot: SlotElement): Element[] {
  const templates = childrenNamed(slot, 'template').filter((template) => !template.hasAttribute('slot'));
  return slot.tag ? [slot, ...templates] : templates;
}

/** The first tag whose `media` matches says what to reserve. While a slot has no tag, its own attributes do. */
export function reservingSource(slot: SlotElement): Element | undefined {
  const origins = originsOf(slot);
  return (origins.length ? origins : [slot]).find((origin) => mediaMatches(setting(slot, 'media', origin)));
}
