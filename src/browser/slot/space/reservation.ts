import { childrenNamed } from '../../lib/children-named.js';
import { setting } from '../../settings/settings.js';
import { mediaMatches } from './media-queries.js';

type SlotElement = Element & { tag?: string };

/** What holds the settings of each of a slot's tags, in order: its template, or for a `tag` string the slot itself. */
export function originsOf(slot: SlotElement): Element[] {
  const templates = childrenNamed(slot, 'template').filter((template) => !template.hasAttribute('slot'));
  return slot.tag ? [slot, ...templates] : templates;
}

/** The first tag whose `media` matches says what to reserve. A slot that has no tag yet says it itself. */
export function reservingSource(slot: SlotElement): Element | undefined {
  const origins = originsOf(slot);
  return (origins.length ? origins : [slot]).find((origin) => mediaMatches(setting(slot, 'media', origin)));
}
