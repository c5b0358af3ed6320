import { trusted } from '../../lib/trusted.js';
import type { ParsedScript } from './parsed-script.js';
import { remakeCustomElements } from './remake-custom-elements.js';

const START_MARK = /<(script|noscript|link|style)[\s/>]|<\/script[\s/>]/i;
const UNFINISHED_MARK = /<\/?[a-z]{0,8}$/i;
const WHOLE_TAG = /^(=\s*("[^"]*"|'[^']*')|=(?!\s*["'])|[^=>])*>/;
// Only a script in SVG has an `href`.
const SELF_CLOSED_SCRIPT = /^(<script[^>]*[\s:]href=[^>]*["'\s])\/>/i;

// As it is before a later library can redefine it.
const nativeWrite = globalThis.Document?.prototype.write;

// A document is costly to make and to collect, so the last one to be closed is used again.
let idleDocument: Document | undefined;
// Its records are taken at once, so its callback is never called.
let observer: MutationObserver | undefined;

export interface LiveParser {
  root: HTMLElement;
  /** Parses `text` to the end of its first script. Returns what is left, and that script. */
  feed(text: string): [rest: string, script?: ParsedScript];
  /** Ends the input, which flushes whatever the parser was still deciding about. */
  close(): void;
}

/**
 * The browser's own streaming parser, building inside an element of the live page. Its document runs no scripts, so
 * it is stopped after each one. Text that looks like a start tag of interest is fed on its own, and the DOM then shows
 * whether it was one. `onStyle` is given each `<link>` and `<style>` as soon as it exists. `home` is where the caller
 * moves the root's children to, if it does.
 */
export function createLiveParser(
  doc: Document,
  rootName: string,
  onStyle: (element: HTMLElement) => void,
  home?: Element,
): LiveParser {
  const inert = idleDocument ?? document.implementation.createHTMLDocument();
  idleDocument = undefined;
  const write = (text: string) => nativeWrite.call(inert, trusted('createHTML', text));
  /** The end of the last text, kept because it may begin a tag of interest. */
  let unfinished = '';
  /** As much as has been fed of what may be a start tag of interest. */
  let startTag = '';
  /** The script or noscript whose end tag is awaited. */
  let open: Element | undefined;

  // WebKit heeds the doctype only if the document is opened first.
  inert.open();
  write(`<!doctype ${doc.compatMode === 'BackCompat' ? 'quirks' : 'html'}><body><${rootName}>`);
  const root = inert.body.firstChild as HTMLElement;

  /**
   * Raw text goes round the parser. With scripting off it would take a noscript's text for markup and load the pixel
   * in it, which counts an impression twice. A script in SVG does hold markup.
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
    observer ??= new MutationObserver(() => {});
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
    // Copied before the end tag marks it as already started, and taken out because WebKit would then run it.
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

    feed(text) {
      text = unfinished + text;
      unfinished = '';
      while (text) {
        const mark = startTag ? null : findMark(text);
        const cut = startTag ? 0 : ((mark ?? text.match(UNFINISHED_MARK))?.index ?? text.length);
        feedPlain(text.slice(0, cut));
        text = text.slice(cut);
        if (!mark && !startTag) break;

        // The parser would start it before it could be copied, so it is given an end tag.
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
          if (script) return [text.slice(length), script];
        }
        text = text.slice(length);
      }
      unfinished = text;
      return [''];
    },

    close() {
      feedPlain(unfinished);
      unfinished = '';
      inert.close();
      idleDocument = inert;
      remakeCustomElements(root, null);
    },
  };
}

// Not by `instanceof`, which fails for an element of another frame.
const isInSvg = (element: Element) => 'ownerSVGElement' in element;

/** Inside an HTML comment in a script, a script's start tag makes the next end tag plain text. */
function isDoublyEscaped(element: Element): boolean {
  let level = 0;
  for (const [token] of element.textContent.matchAll(/<!(?=--)|-->|<\/?script[\s/>]/gi)) {
    if (token === '-->') level = 0;
    else if (token === '<!') level ||= 1;
    else if (level) level = token.startsWith('</') ? 1 : 2;
  }
  return level === 2 && element.localName === 'script' && !isInSvg(element);
}
