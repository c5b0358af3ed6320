import {
  ATTRIBUTES,
  isSettingName,
  type Option,
  type Setting,
  type SettingName,
  type TagSettingName,
} from './attributes.js';

type CamelCase<Name extends string> = Name extends `${infer First}-${infer Rest}`
  ? `${First}${Capitalize<CamelCase<Rest>>}`
  : Name;

/** The attributes `Names` as options, in camel case. */
export type Options<Names extends SettingName> = { [Name in Names as CamelCase<Name>]?: Option<Name> | null };

/** Every attribute of a slot, in camel case. */
export type SlotOptions = Options<SettingName>;

/** The attributes that may also stand on one tag's template, in camel case. */
export type TemplateOptions = Options<TagSettingName>;

/** Every attribute of a slot, under the name that it has in markup. */
export type MarkupOptions = { [Name in SettingName]?: Option<Name> | null };

export const attributeNameOf = (option: string) => option.replace(/[A-Z]/g, '-$&').toLowerCase();

export const optionNameOf = (attribute: string) => attribute.replace(/-(.)/g, (_, letter) => letter.toUpperCase());

/** An option's value as the text of an attribute. `false` is written out, so that it overrules a default of the page's. */
export function textOf(value: unknown): string {
  if (value === true) return '';
  if (value === false) return 'off';
  return [value].flat().join(' ');
}

/** Only a browser can parse a media query, but a feature outside brackets is the usual mistake. */
const hasBareFeature = (query: string) => !query.includes(',') && /[^a-z\s-]/i.test(query.replace(/\([^]*/, ''));

/** What the element would make of an option. Throws for a value that it would reject. */
export function readOption<Name extends SettingName>(name: Name, value: unknown): Setting<Name> {
  const { parse, byDefault, example } = ATTRIBUTES[name];
  const text = value == null ? byDefault : textOf(value).trim();
  const setting = name === 'media' && hasBareFeature(text) ? undefined : parse(text);
  if (setting !== undefined) return setting as Setting<Name>;
  const given = typeof value === 'number' ? value : JSON.stringify(value);
  throw new TypeError(`${name} must be like ${example}, not ${given}`);
}

/** A size is written in one way, which is the one that the stylesheet looks for. */
function settingText(name: SettingName, value: unknown): string {
  const setting = readOption(name, value);
  if (name !== 'size' || !setting) return textOf(value);
  const { width, height } = setting as NonNullable<Setting<'size'>>;
  return `${width}x${height}`;
}

/** The attributes for `options`, as texts by name. Throws for a bad value, and for a name that is not `allowed`. */
export function attributesFor(options: object, allowed: readonly string[]): Record<string, string> {
  const attributes: Record<string, string> = {};
  for (const [key, value] of Object.entries(options)) {
    const name = attributeNameOf(key);
    if (!allowed.includes(name))
      throw new TypeError(
        `"${key}" is not an option here. The attributes are: ${allowed.map(optionNameOf).join(', ')}`,
      );
    if (value == null) continue;
    if (typeof value === 'object' && !Array.isArray(value))
      throw new TypeError(`"${key}" needs a string, a number or a list, not an object`);
    attributes[name] = isSettingName(name) ? settingText(name, value) : textOf(value);
  }
  return attributes;
}
