import { hostOf } from '../lib/host-of.js';

export type ScriptKind = 'inline' | 'blocking' | 'async' | 'deferred';

// The standard strips ASCII white space alone, which `trim` and `\s` go beyond.
const CLASSIC_TYPE =
  /^[ \t-\r]*((text|application)\/(x-)?(java|ecma)script|text\/(javascript1\.[0-5]|jscript|livescript))[ \t-\r]*$/i;

export const isModule = (script: Element) => script.matches('[type=module i]');

/** The address of an external script, of HTML or SVG. */
export function addressOf(script: Element): string | undefined {
  const { src, href } = script as Element & { src?: string; href?: SVGAnimatedString };
  if (!href) return script.hasAttribute('src') ? src : undefined;
  // A link resolves the address against the page's, and leaves a bad one as it is.
  return href.baseVal ? Object.assign(script.ownerDocument.createElement('a'), { href: href.baseVal }).href : undefined;
}

export function hasClassicType(script: Element): boolean {
  const language = script.getAttribute('language');
  // Browsers run no script whose `language` has white space round it, though the standard says to strip that:
  // https://html.spec.whatwg.org/multipage/scripting.html#prepare-the-script-element
  const type = script.getAttribute('type') ?? (language && `text/${language.replace(/\s/, '?')}`);
  return !type || CLASSIC_TYPE.test(type);
}

/** `for` and `event` once bound a script to an event. Only one for the window's `load` still runs. */
function isForAnotherEvent(script: Element): boolean {
  const binding = `${script.getAttribute('for')}:${script.getAttribute('event')}`;
  return script.matches('[for][event]') && !/^\s*window\s*:\s*onload(\(\))?\s*$/i.test(binding);
}

/**
 * How the parser treats `script`, by the HTML standard's "prepare the script element".
 * One that fetches nothing is `inline`, be it code or data. The preload scanner overlooks `for` and `event`.
 */
export function scriptKind(script: Element, { isScanned = false } = {}): ScriptKind {
  const address = addressOf(script);
  if (!isModule(script)) {
    const isSkipped =
      !hasClassicType(script) || script.matches('[nomodule]') || (!isScanned && isForAnotherEvent(script));
    if (isSkipped || address === undefined) return 'inline';
  }
  // A bad address gets an error event, which the parser does not wait for.
  const isBad = address !== undefined && hostOf(address) === undefined;
  if (isBad || script.matches('[async]')) return 'async';
  return script.matches('[defer]') || isModule(script) ? 'deferred' : 'blocking';
}
