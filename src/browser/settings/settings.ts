import { ATTRIBUTES, type Setting, type SettingName } from '../../attributes/attributes.js';
import { pageSettings } from '../lib/page-settings.js';
import { warn } from '../lib/warn.js';

export type { Setting, SettingName };

/** Stands in for a bad value in a consent attribute, where a default could run an ad against a refusal. */
export const BAD_VALUE = 'a bad value';

export const slotName = (slot: Element) => slot.getAttribute('name') || slot.id;

export function warnAbout(slot: Element, message: string): void {
  warn(`slot "${slotName(slot)}": ${message}`);
}

/** Reads the first good value of a setting: the template's, and unless that stands alone, the slot's or the page's. */
export function setting<Name extends SettingName>(
  slot: Element,
  name: Name,
  template?: Element,
  standsAlone?: boolean,
): Setting<Name> {
  const [parse, fallback] = ATTRIBUTES[name];
  const inherited = standsAlone ? [] : [slot.getAttribute(name), pageSettings().defaults.get(name)];
  for (const text of [template?.getAttribute(name), ...inherited]) {
    if (text == null) continue;
    const value = parse(text.trim());
    if (value !== undefined) return value as Setting<Name>;
    if (/consent|tcf/.test(name)) {
      warnAbout(slot, `${name}="${text}" is not valid: no consent`);
      return [BAD_VALUE] as Setting<Name>;
    }
    warnAbout(slot, `${name}="${text}" is not valid${name === 'refresh' ? ' (30s or more)' : ''}: using the default`);
  }
  return parse(fallback) as Setting<Name>;
}

/** Warns of bad values now, though some settings are only read when they are needed. */
export function checkSettings(slot: Element): void {
  for (const name of slot.getAttributeNames()) if (Object.hasOwn(ATTRIBUTES, name)) setting(slot, name as SettingName);
}
