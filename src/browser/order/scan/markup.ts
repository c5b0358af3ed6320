// What a tag's markup tells before it is parsed. These patterns are no parser: a mistake adds or drops a brief wait.

const SCRIPT = /<script\b([^>]*)>?([^]*?)(?:<\/script|$)/gi;
const HAS_ADDRESS = /\bsrc\s*=/i;
const NOT_BLOCKING = /\s(async|defer)\b|\btype\s*=\s*["']?module/i;
const IS_DATA = /\btype\s*=(?!\s*(["']{2}|["']?\s*(module|[\w/-]*(java|ecma|j)script)))/i;
/** In markup, in a write that is cut as `'<scr' + 'ipt'`, or after `createElement`. */
const LOADS_SCRIPT = /ipt[^>]{0,200}\bsrc\b/i;
const HOST = /(?<=\/\/)[\w-]+\.[\w.:-]+/g;
const ADDRESS_WITHOUT_QUERY = /(?:\/\/|\bsrc=["']?)([\w.:/-]+)/gi;
const ELEMENT_NAME = /\b(?:id|name)=\W{0,2}([\w$]+)/g;

/** The code of each inline script in `html`, or only of those that come before its first blocking script. */
export function inlineScriptsOf(html: string, { untilBlocked = false } = {}): string[] {
  const scripts: string[] = [];
  for (const [, attributes = '', code = ''] of html.matchAll(SCRIPT)) {
    if (IS_DATA.test(attributes)) continue;
    if (!HAS_ADDRESS.test(attributes)) scripts.push(code);
    else if (untilBlocked && !NOT_BLOCKING.test(attributes)) break;
  }
  return scripts;
}

export const loadsScripts = (html: string) => LOADS_SCRIPT.test(html);

export const loadsAsyncScripts = (html: string) => loadsScripts(html) && /\basync\b|createElement/.test(html);

export const hostsIn = (html: string) => new Set(html.match(HOST));

/** The addresses in `html`, less their queries and any part with a digit, which is where zones differ. */
export const addressShapesIn = (html: string) =>
  new Set(
    [...html.matchAll(ADDRESS_WITHOUT_QUERY)].map(([, address = '']) =>
      address.replace(/\w+/g, (part) => (/\d/.test(part) ? '' : part)),
    ),
  );

/** An element's id is a global too, once the element is there. */
export const elementNamesIn = (html: string) => new Set([...html.matchAll(ELEMENT_NAME)].map(([, name = '']) => name));
