import { pagePart } from '../../lib/page.js';
import { trusted } from '../../lib/trusted.js';
import { nativeWrite } from '../../patches/route-writes.js';
import type { ParsedScript } from './parsed-script.js';
import { remakeCustomElements } from './remake-custom-elements.js';

const START_MARK = /<(script|noscript|link|style)[\s/>]|<\/script[\s/>]/i;
const UNFINISHED_MARK = /<\/?[a-z]{0,8}$/i;
const WHOLE_TAG = /^(=\s*("[^"]*"|'[^']*')|=(?!\s*["'])|[^=>])*>/;
// Only a script in SVG has an `href`.
const SELF_CLOSED_SCRIPT = /^(<script[^>]*[\s:]href=[^>]*["'\s])\/>/i;

/** What the parsers of a page share. */
interface Tools {
  /** A document is costly to make and to collect, so the last one to be closed is used again. */
  idleDocument?: Document;
  /** Its records are taken as soon as they are made, so its callback is never called. */
  observer: MutationObserver;
}

const tools = pagePart<Tools>('parser-tools', () => ({ observer: new MutationObserver(() => {}) }));

const writeTo = (doc: Document, text: string) => nativeWrite().call(doc, trusted('createHTML', text));

/** Whether each `document.write` goes on where the last one stopped. In jsdom, each is parsed on its own. */
export const canStream = pagePart('can-stream', () => {
  const doc = document.implementation.createHTMLDocument('');
  doc.open();
  for (const text of ['<h', 'r>']) writeTo(doc, text);
  doc.close();
  return doc.querySelector('hr') !== null;
});

export interface Parser {
  /** Parses `text` to the end of its first script. Returns what is left, and that script. */
  parse(text: string): { rest: string; script?: ParsedScript };
  /** Ends the input, which flushes whatever the parser was still deciding about. */
  close(): void;
}

export interface LiveParser extends Parser {
  root: HTMLElement;
}

/**
 * The browser's own streaming parser, which goes on building inside `root` after that has been moved into the page.
 * The parser's document runs no scripts, so parsing stops after each one, for the caller to run it.
 *
 * Scripts, noscripts, links and styles are the elements of interest. Text that looks like the start tag of one is fed
 * on its own, and the DOM then shows whether it was one, or only part of a comment or an attribute.
 *
 * `onStyle` is given each `<link>` and `<style>` as soon as it exists. A caller that moves the root's children
 * elsewhere names that place as `home`.
 */
export function createLiveParser(
  doc: Document,
  rootName: string,
  onStyle: (element: HTMLElement) => void,
  home?: Element,
): LiveParser {
  const { idleDocument, observer } = tools();
  const inert = idleDocument ?? document.implementation.createHTMLDocument();
  tools().idleDocument = undefined;
  const write = (text: string) => writeTo(inert, text);
  /** The end of the last text, kept because it may begin a tag of interest. */
  let unfinished = '';
  /** As much as has been fed of what may be a start tag of interest. */
  let startTag = '';
  /** The script or noscript whose end tag is awaited. */
  let open: Element | undefined;

  // Without this call WebKit ignores the doctype, and a page in quirks mode gets the wrong tree. By the standard, a write
  // opens the document itself: https://html.spec.whatwg.org/multipage/dynamic-markup-insertion.html#document-write-steps
  inert.open();
  write(`<!doctype ${doc.compatMode === 'BackCompat' ? 'quirks' : 'html'}><body><${rootName}>`);
  const root = inert.body.firstChild as HTMLElement;

  /**
   * The text of a script or a noscript is appended directly. The parser's document has scripting off, so it would take
   * a noscript's text for markup and load the pixel in it, which counts an impression twice. A script in SVG is the
   * exception, since its text is markup.
   */
  const isRaw = () => open && !isInSvg(open);

  function feedPlain(text: string): void {
    if (!text) return;
    if (isRaw()) open!.append(text);
    else write(text);
  }

  /** The next piece of `text` that may start or end an element of interest. */
  function findMark(text: string): RegExpMatchArray | null {
    const pattern = isRaw() ? new RegExp(`</${open!.localName}[\\s/>]`, 'i') : START_MARK;
    return text.match(pattern);
  }

  function feedStartTag(piece: string): void {
    // The whole page is watched, because a tag may move an element that is still open.
    const changes = { childList: true, subtree: true };
    observer.observe(root.getRootNode(), changes);
    if (home) observer.observe(home.getRootNode(), changes);
    write(piece);
    const made = observer
      .takeRecords()
      .flatMap(({ addedNodes }) => [...addedNodes])
      .pop() as HTMLElement | undefined;
    observer.disconnect();

    startTag += piece;
    if (made?.matches?.('link,style')) onStyle(made);
    else if (made?.matches?.('script,noscript')) open = made;
    else if (!WHOLE_TAG.test(startTag)) return;
    startTag = '';
  }

  function closeElement(parsed: Element): ParsedScript | undefined {
    // The end tag marks a script as already started, and a later copy would never run. The original is taken out
    // first, or WebKit would run it then: https://html.spec.whatwg.org/multipage/scripting.html#already-started
    const script: ParsedScript | undefined =
      parsed.localName === 'script'
        ? { marker: new Comment(), element: parsed.cloneNode() as HTMLScriptElement, code: parsed.textContent }
        : undefined;
    if (script) parsed.replaceWith(script.marker);
    write(`</${parsed.localName}>`);
    open = undefined;
    if (script) remakeCustomElements(root, script.marker);
    return script;
  }

  return {
    root,

    parse(text) {
      text = unfinished + text;
      unfinished = '';
      while (text) {
        const mark = startTag ? null : findMark(text);
        const cut = startTag ? 0 : ((mark ?? text.match(UNFINISHED_MARK))?.index ?? text.length);
        feedPlain(text.slice(0, cut));
        text = text.slice(cut);
        if (!mark && !startTag) break;

        // The parser would start a self-closed script before it could be copied, so it is given an end tag.
        text = text.replace(SELF_CLOSED_SCRIPT, '$1></script>');
        // A tag can only end at a `>`.
        let length = text.indexOf('>') + 1 || text.length;
        if (startTag || mark![1]) {
          feedStartTag(text.slice(0, length));
        } else if (!open || isDoublyEscaped(open)) {
          length = '</'.length;
          feedPlain(text.slice(0, length));
        } else {
          length = text.match(WHOLE_TAG)?.[0].length ?? 0;
          if (!length) break;
          const script = closeElement(open);
          if (script) return { rest: text.slice(length), script };
        }
        text = text.slice(length);
      }
      unfinished = text;
      return { rest: '' };
    },

    close() {
      feedPlain(unfinished);
      unfinished = '';
      inert.close();
      tools().idleDocument = inert;
      remakeCustomElements(root, null);
    },
  };
}

// `instanceof` would fail for an element of another frame.
const isInSvg = (element: Element) => 'ownerSVGElement' in element;

/**
 * Inside an HTML comment in a script, a script's start tag makes the next end tag plain text:
 * https://html.spec.whatwg.org/multipage/parsing.html#script-data-double-escaped-state
 */
function isDoublyEscaped(element: Element): boolean {
  if (element.localName !== 'script' || isInSvg(element)) return false;
  let state: 'plain' | 'escaped' | 'doubly-escaped' = 'plain';
  for (const [token] of element.textContent.matchAll(/<!(?=--)|-->|<\/?script[\s/>]/gi)) {
    if (token === '-->') state = 'plain';
    else if (state === 'plain') state = token === '<!' ? 'escaped' : 'plain';
    else if (token !== '<!') state = token.startsWith('</') ? 'escaped' : 'doubly-escaped';
  }
  return state === 'doubly-escaped';
}
