// The loader, the template helper and the React component all read this, so it must also load where there is no DOM.

/** Reads an attribute's text. It gives undefined for a bad value, and null for one that turns the setting off. */
export interface Parser<Value, Option> {
  (text: string): Value | undefined;
  /** What code may pass for the attribute. It is never set: only its type is used. */
  readonly option?: Option;
}

/** Milliseconds, or a number with its unit. */
export type Time = number | `${number}ms` | `${number}s`;

export interface Size {
  width: number;
  height: number;
}

// A timer for longer than this fires at once.
const LONGEST_TIMER = 2 ** 31 - 1;
const OFF = /^(|off|none|false)$/i;

const words = (text: string) => text.split(/[\s,]+/).filter(Boolean);

export function oneOf<const Word extends string>(...choices: Word[]): Parser<Word, Word> {
  return (text) => choices.find((word) => word === text.toLowerCase());
}

/** Also takes `off`, with which a slot overrules a default of the page's. */
export function optional<Value, Option>(parse: Parser<Value, Option>): Parser<Value | null, Option | 'off'> {
  return (text) => (OFF.test(text) ? null : parse(text));
}

export function time({ atLeast }: { atLeast: number }): Parser<number, Time> {
  return (text) => {
    const [, amount, unit] = text.toLowerCase().match(/^(\d*\.?\d+)\s*(ms|s)?$/) ?? [];
    const ms = Number(amount) * (unit === 's' ? 1000 : 1);
    return ms >= atLeast && ms <= LONGEST_TIMER ? ms : undefined;
  };
}

export const size: Parser<Size, string> = (text) => {
  // The multiplication sign is an escape, since a script with no charset is read in the page's encoding.
  const [, width, height] = text.match(/^(\d+)\s*[x\u00d7]\s*(\d+)$/i) ?? [];
  return width ? { width: Number(width), height: Number(height) } : undefined;
};

export const selector: Parser<string, string> = (text) => {
  try {
    if (typeof document === 'object') document.createDocumentFragment().querySelector(text);
    return text;
  } catch {
    return undefined;
  }
};

export const margin: Parser<string, string> = (text) => {
  const withUnits = text.replace(/\d(?=\s|$)/g, '$&px');
  return /^(-?\d*\.?\d+(px|%)\s*){1,4}$/.test(withUnits) ? withUnits : undefined;
};

export const names: Parser<string[], string | string[]> = (text) => {
  const list = words(text);
  return list.length ? list : undefined;
};

export const ids: Parser<string[], number | number[] | string> = (text) => {
  const list = names(text);
  return list?.every((word) => /^[1-9]\d*$/.test(word)) ? list : undefined;
};

export const mediaQuery: Parser<string, string> = (text) => {
  const isInvalid = typeof matchMedia === 'function' && matchMedia(text).media === 'not all';
  return isInvalid ? undefined : text;
};

/** With an empty list a tag still waits for the tags that it is related to. Only `off` ends that wait too. */
export const slotNames: Parser<string[] | null, string | string[]> = (text) =>
  text && OFF.test(text) ? null : words(text);

export const flag: Parser<boolean, boolean | 'on' | 'off'> = (text) => {
  if (/^(|on|true|collapse)$/i.test(text)) return true;
  return OFF.test(text) ? false : undefined;
};
