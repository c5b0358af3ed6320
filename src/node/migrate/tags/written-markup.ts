import { MASK } from '../source/ranges.js';

/** Something that written markup fetches. */
export interface Resource {
  element: string;
  /** Missing where the code works the address out. */
  url?: string;
}

const FETCHING_TAG = /<(script|iframe|img|embed|object)\b[^<>]{0,500}?\s(?:src|data)\s*=\s*['"]?([^ \t\r\n'"<>]*)/gi;
const WHOLE_URL = /(?:https?:|(?<=['"=\f]))\/\/[\w-]+\.[\w-][^\s'"<>]*/i;
/** The scheme or the subdomain is often chosen apart, as in `protocol + 'ads.example.net/a.js'`. */
const URL_WITHOUT_SCHEME = /\f(?::?\/\/|\.)?((?:[a-z\d-]+\.){1,9}(?!ads|php|cgi|js|asp)[a-z]{2,}\/[^\s'"<>]*)/i;
const WRAPPERS = ['div', 'table', 'center', 'ul', 'span', 'a', 'form', 'noscript'];

export const hostOf = (url = '') =>
  /^[ \t\r\n]*(?:https?:)?\/\/([\w-]+(?:\.[\w-]+)+|[a-z][\w-]*(?=[:/]))(?=[:/?#]|[ \t\r\n]*$)/i
    .exec(url)?.[1]
    ?.toLowerCase();

function urlIn(text: string): string | undefined {
  const withoutScheme = URL_WITHOUT_SCHEME.exec(text)?.[1];
  return WHOLE_URL.exec(text)?.[0] ?? (withoutScheme && `//${withoutScheme}`);
}

/** What `text` fetches. Where an address starts with a variable, it is sought among the code's other strings. */
export function resourcesIn(text: string, otherStrings: string): Resource[] {
  const tags = [...text.matchAll(FETCHING_TAG)];
  const withoutLinks = text.replace(/<a\s[^<>]*>/gi, MASK);
  const elsewhere = tags.length
    ? (urlIn(withoutLinks) ?? urlIn(otherStrings) ?? /(?<=\f)\.{0,2}\/[\w/-]+\/(?=\f)/.exec(otherStrings)?.[0])
    : undefined;
  return tags.map(([, element, value]) => {
    const isWorkedOut =
      /^(\f|$|(http)?s?:?(\/\/)?(\f|$)|(https?:)?\/\/[\w.-]*\f)/i.test(value!) && !hostOf(value!.split(MASK, 1)[0]);
    return { element: element!.toLowerCase(), url: isWorkedOut ? (urlIn(value!) ?? elsewhere) : value };
  });
}

export function isUnbalanced(text: string): boolean {
  const has = (tag: string) => new RegExp(`${tag}[\\s>]`, 'i').test(text);
  // Branches may open an element twice and close it once, so only one that is never closed or never opened counts.
  return WRAPPERS.some((name) => has(`<${name}`) !== has(`</${name}`));
}

/** The `#id` and `.class` of each element in `markup`. A `name` counts as an id. */
export function selectorsIn(markup: string): string[] {
  const attributes = markup.matchAll(/(?<=\s)(id|name|class)\s*=\s*(?:["']([^"'<>]*)|([\w-]+))/gi);
  return [...attributes].flatMap(([, name, quoted, bare]) => {
    const mark = name!.toLowerCase() === 'class' ? '.' : '#';
    return ((quoted ?? bare!).match(/[\w-]+/g) ?? []).map((word) => mark + word);
  });
}
