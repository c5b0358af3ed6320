import type { ConsentNeeds } from '../gates/consent/consent.js';
import { pageSettings } from '../lib/page-settings.js';
import { BAD_VALUE, ownSetting, type Setting, setting, type SettingName, warnAbout } from '../settings/settings.js';
import type { Slot } from './slot.js';
import { originsOf } from './space/reservation.js';

const PREFETCHABLE = 'img,link,script[src],[poster]';

/** One tag of a slot, or its fallback, with the settings that apply to it. */
export interface Source {
  html: string;
  /** The template that it was read from, or for a `tag` string the slot. */
  origin: Element;
  /** False where the page has a nonce and the template lacks it. */
  trusted: boolean;
  isFallback: boolean;
  needs: ConsentNeeds;
  setting<Name extends SettingName>(name: Name): Setting<Name>;
}

/** The tags to try in turn. A `tag` string was set by script, and so comes first and needs no nonce. */
export function readSources(slot: Slot): Source[] {
  if (!slot.tag && slot.hasAttribute('tag'))
    warnAbout(
      slot,
      'the `tag` attribute runs nothing. Set the `tag` property, or use a <template>, or in React use deferred-slot/react.',
    );
  return originsOf(slot).map((origin) => readSource(slot, origin));
}

/** The fallback takes none of the slot's settings: it shows when consent is refused, and outside any frame. */
export function readFallback(slot: Slot): Source | null {
  const template = slot.querySelector<HTMLTemplateElement>(':scope>template[slot=fallback]');
  return template && readSource(slot, template, { isFallback: true });
}

function readSource(slot: Slot, origin: Element, { isFallback = false } = {}): Source {
  const template = origin === slot ? undefined : (origin as HTMLTemplateElement);
  const read = <Name extends SettingName>(name: Name) =>
    isFallback ? ownSetting(slot, name, origin) : setting(slot, name, template);

  // A template's consent names add to the slot's, so that naming one more never drops another. Only an empty value
  // drops them, all at once.
  const ownNames = read('consent');
  const slotNames = isFallback ? null : setting(slot, 'consent');
  const names = ownNames ? [...new Set([...(slotNames ?? []), ...ownNames])] : [];
  const purposes = read('tcf-purposes');
  const vendors = read('tcf-vendor') ?? [];
  if (names.length && [...purposes, ...vendors].includes(BAD_VALUE)) names.push(BAD_VALUE);
  return {
    html: template ? markupOf(template, slot, { needsConsent: names.length > 0 }) : slot.tag!,
    origin,
    trusted: !template || !pageSettings().nonce || template.nonce === pageSettings().nonce,
    isFallback,
    needs: { names, purposes, vendors },
    setting: read,
  };
}

function markupOf(template: HTMLTemplateElement, slot: Element, { needsConsent }: { needsConsent: boolean }): string {
  // Frameworks that build the DOM by hand put the children on the element itself.
  const content = template.content.firstChild ? template.content : template;
  // A tag that holds `</xmp>` is cut there and carried in several.
  const raw = [...content.querySelectorAll('xmp:not(xmp *)')].map((xmp) => xmp.textContent).join('');
  // Content filters put empty paragraphs and line breaks round the `<xmp>`. Whatever they add, the tag's source must
  // not show as text.
  const parts = [...content.childNodes].filter((node) =>
    node instanceof Element ? !node.matches('br,p:empty') : node instanceof Text && node.data.trim(),
  );
  if (/<script/i.test(raw) || parts.every((node) => (node as Element).localName === 'xmp')) return raw;

  // Firefox's preload scanner may request what it sees in a template, before the slot's trigger and its consent.
  if ([...content.querySelectorAll(PREFETCHABLE)].some((element) => needsConsent || element !== parts[0])) {
    warnAbout(slot, 'Firefox may prefetch from a bare <template>. Put the tag in <template><xmp> instead.');
  }
  return template.innerHTML;
}
