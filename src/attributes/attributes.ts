// The element and the template helper both read this, so it must also load where there is no DOM.

/** Gives undefined for a bad value, and null for one that turns the setting off. */
type Parse<Value> = (text: string) => Value | undefined;

const LONGEST_TIMER = 2 ** 31 - 1;
const OFF = /^(|off|none|false)$/i;

const oneOf =
  <const Word extends string>(...words: Word[]): Parse<Word> =>
  (text) =>
    words.find((word) => word === text.toLowerCase());
const optional =
  <Value>(parse: Parse<Value>): Parse<Value | null> =>
  (text) =>
    OFF.test(text) ? null : parse(text);
const words = (text: string) => text.split(/[\s,]+/).filter(Boolean);

const time =
  (least: number): Parse<number> =>
  (text) => {
    const [, amount, unit] = text.toLowerCase().match(/^(\d*\.?\d+)\s*(ms|s)?$/) ?? [];
    const ms = Number(amount) * (unit === 's' ? 1000 : 1);
    return ms >= least && ms <= LONGEST_TIMER ? ms : undefined;
  };

function size(text: string) {
  const [, width, height] = text.match(/^(\d+)\s*[x×]\s*(\d+)$/i) ?? [];
  return width ? { width: Number(width), height: Number(height) } : undefined;
}

function selector(text: string) {
  try {
    if (typeof document === 'object') new Document().querySelector(text);
    return text;
  } catch {
    return undefined;
  }
}

function margin(text: string) {
  const withUnits = text.replace(/\d(?=\s|$)/g, '$&px');
  return /^(-?\d*\.?\d+(px|%)\s*){1,4}$/.test(withUnits) ? withUnits : undefined;
}

const listOf =
  (pattern: RegExp): Parse<string[]> =>
  (text) => {
    const list = words(text);
    return list.length && list.every((word) => pattern.test(word)) ? list : undefined;
  };
const ids = listOf(/^[1-9]\d*$/);

function mediaQuery(text: string) {
  const isInvalid = typeof matchMedia === 'function' && matchMedia(text).media === 'not all';
  return isInvalid ? undefined : text;
}

/** No names still leaves the wait for related tags. Only `off` lifts that. */
const slotNames = (text: string) => (text && OFF.test(text) ? null : words(text));

function flag(text: string) {
  if (/^(|on|true|collapse)$/i.test(text)) return true;
  return OFF.test(text) ? false : undefined;
}

/** Every slot attribute: how it is read, and its default. */
export const ATTRIBUTES = {
  size: [optional(size), ''],
  timeout: [time(1), '5000'],
  settle: [time(0), '500'],
  ready: [optional(selector), ''],
  when: [oneOf('load', 'now', 'idle', 'visible', 'interaction', 'manual'), 'load'],
  margin: [margin, '100%'],
  media: [optional(mediaQuery), ''],
  after: [slotNames, ''],
  collapse: [flag, 'off'],
  consent: [optional(listOf(/./)), ''],
  'tcf-purposes': [ids, '1'],
  'tcf-vendor': [optional(ids), ''],
  refresh: [optional(time(30_000)), ''],
  isolate: [optional(oneOf('frame', 'sandbox')), ''],
  layout: [oneOf('box', 'contents'), 'box'],
  warm: [oneOf('off', 'connect', 'fetch'), 'off'],
  fit: [optional(oneOf('contain', 'cover', 'crop', 'stretch')), ''],
  gravity: [
    oneOf('center', 'north', 'north-east', 'east', 'south-east', 'south', 'south-west', 'west', 'north-west'),
    'center',
  ],
  writer: [oneOf('native', 'postscribe'), 'native'],
} as const;

export type SettingName = keyof typeof ATTRIBUTES;
export type Setting<Name extends SettingName> = Exclude<ReturnType<(typeof ATTRIBUTES)[Name][0]>, undefined>;
