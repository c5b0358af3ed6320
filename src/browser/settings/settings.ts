import {
  ATTRIBUTES,
  isSettingName,
  type Setting,
  SETTING_NAMES,
  type SettingName,
} from '../../attributes/attributes.js';
import { pagePart } from '../lib/page.js';
import { pageSettings } from '../lib/page-settings.js';
import { warn } from '../lib/warn.js';

export type { Setting, SettingName };

/** Stands in for a bad value in a consent attribute, where a default could run an ad against a refusal. */
export const BAD_VALUE = 'a bad value';

const CONSENT_SETTINGS: SettingName[] = ['consent', 'tcf-purposes', 'tcf-vendor'];

/** What each text has been read as, for each attribute. Slots share these values, so nothing may change one. */
const parsedTexts = pagePart(
  'parsed-settings',
  () => new Map(SETTING_NAMES.map((name) => [name, new Map<string, unknown>()])),
);

export const slotName = (slot: Element) => slot.getAttribute('name') || slot.id;

export function warnAbout(slot: Element, message: string): void {
  warn(`slot "${slotName(slot)}": ${message}`);
}

function parse<Name extends SettingName>(name: Name, text: string): Setting<Name> | undefined {
  const values = parsedTexts().get(name)!;
  if (!values.has(text)) values.set(text, ATTRIBUTES[name].parse(text.trim()));
  return values.get(text) as Setting<Name> | undefined;
}

/** The first good value among `texts`, or else the default. */
function firstGood<Name extends SettingName>(
  slot: Element,
  name: Name,
  texts: (string | null | undefined)[],
): Setting<Name> {
  const { byDefault, example } = ATTRIBUTES[name];
  for (const text of texts) {
    if (text == null) continue;
    const value = parse(name, text);
    if (value !== undefined) return value;
    const isConsent = CONSENT_SETTINGS.includes(name);
    const result = isConsent ? 'so there is no consent' : 'so the default applies';
    warnAbout(slot, `${name}="${text}" is not valid, ${result}. Give it a value like ${example}.`);
    if (isConsent) return [BAD_VALUE] as Setting<Name>;
  }
  return parse(name, byDefault) as Setting<Name>;
}

/** The setting in force: the template's, or else the slot's, or else the page's. */
export function setting<Name extends SettingName>(slot: Element, name: Name, template?: Element): Setting<Name> {
  const texts = [template?.getAttribute(name), slot.getAttribute(name), pageSettings().defaults.get(name)];
  return firstGood(slot, name, texts);
}

/** The setting of a template that takes none from its slot or from the page. */
export function ownSetting<Name extends SettingName>(slot: Element, name: Name, template: Element): Setting<Name> {
  return firstGood(slot, name, [template.getAttribute(name)]);
}

/** Warns of bad values now, though some settings are only read when they are needed. */
export function checkSettings(slot: Element): void {
  for (const name of slot.getAttributeNames()) if (isSettingName(name)) setting(slot, name);
}
