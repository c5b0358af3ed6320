import { ATTRIBUTES, type Setting, type SettingName } from '../../attributes/attributes.js';

type Time = number | `${number}ms` | `${number}s`;

/** The attributes that may also stand on one template. */
export interface TemplateAttributes {
  size?: string;
  timeout?: Time;
  settle?: Time;
  ready?: string;
  media?: string;
  consent?: string | string[];
  tcfPurposes?: number | number[];
  tcfVendor?: number;
  isolate?: NonNullable<Setting<'isolate'>> | 'off';
  writer?: Setting<'writer'>;
}

export interface SlotAttributes extends TemplateAttributes {
  when?: Setting<'when'>;
  margin?: string;
  after?: string | string[];
  collapse?: boolean;
  refresh?: Time;
  layout?: Setting<'layout'>;
  warm?: Setting<'warm'>;
  fit?: NonNullable<Setting<'fit'>>;
  gravity?: Setting<'gravity'>;
}

export const SLOT_ATTRIBUTES = Object.keys(ATTRIBUTES);
export const TEMPLATE_ATTRIBUTES: SettingName[] = [
  'size',
  'timeout',
  'settle',
  'ready',
  'media',
  'consent',
  'tcf-purposes',
  'tcf-vendor',
  'isolate',
  'writer',
];

const EXAMPLES: Record<SettingName, string> = {
  size: '"300x250"',
  timeout: '1500 or "1.5s"',
  settle: '500 or "0.5s"',
  ready: '"iframe"',
  when: '"load" or "visible"',
  margin: '"200px" or "50%"',
  media: '"(min-width: 800px)"',
  after: '"previous"',
  collapse: 'true',
  consent: '"tcf"',
  'tcf-purposes': '[1, 3]',
  'tcf-vendor': '755',
  refresh: '"30s" or longer',
  isolate: '"frame" or "sandbox"',
  layout: '"box" or "contents"',
  warm: '"connect" or "fetch"',
  fit: '"contain" or "cover"',
  gravity: '"center" or "north-east"',
  writer: '"native" or "postscribe"',
};

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' };

export const escapeHtml = (text: string) => text.replace(/[&<>"']/g, (character) => ENTITIES[character]!);

const isSetting = (name: string): name is SettingName => Object.hasOwn(ATTRIBUTES, name);

function textOf(value: unknown): string {
  if (value === true) return '';
  // Written out, so that it overrules a default of the page's.
  if (value === false) return 'off';
  return [value].flat().join(' ');
}

/** Only a browser can parse a media query, but a feature outside brackets is the usual mistake. */
const hasBareFeature = (query: string) => !query.includes(',') && /[^a-z\s-]/i.test(query.replace(/\([^]*/, ''));

/** What the element would make of a value. Throws for one that it would reject. */
export function readSetting<Name extends SettingName>(name: Name, value: unknown): Setting<Name> {
  const [parse, defaultText] = ATTRIBUTES[name];
  const text = value == null ? defaultText : textOf(value).trim();
  const setting = name === 'media' && hasBareFeature(text) ? undefined : parse(text);
  if (setting !== undefined) return setting as Setting<Name>;
  const given = typeof value === 'number' ? value : JSON.stringify(value);
  throw new TypeError(`${name} must be like ${EXAMPLES[name]}, not ${given}`);
}

/** A size is written in one way, which is the one that the stylesheet looks for. */
function settingText(name: SettingName, value: unknown): string {
  const setting = readSetting(name, value);
  if (name !== 'size' || !setting) return textOf(value);
  const { width, height } = setting as NonNullable<Setting<'size'>>;
  return `${width}x${height}`;
}

/** Writes `options` as attributes, each with a space before it. Only those `allowed` are taken. */
export function renderAttributes(options: object, allowed: string[], prefix = ''): string {
  return Object.entries(options)
    .map(([key, value]: [string, unknown]) => {
      const name = key.replace(/[A-Z]/g, '-$&').toLowerCase();
      if (!allowed.includes(name))
        throw new TypeError(`"${key}" is not an option here. The attributes are: ${allowed.join(', ')}`);
      if (value == null) return '';
      if (typeof value === 'object' && !Array.isArray(value))
        throw new TypeError(`"${key}" needs a string, a number or a list, not an object`);
      const text = isSetting(name) ? settingText(name, value) : textOf(value);
      return value === true ? ` ${prefix}${name}` : ` ${prefix}${name}="${escapeHtml(text)}"`;
    })
    .join('');
}
