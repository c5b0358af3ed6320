import { trustedHtml } from '../../lib/trusted.js';

const NAME_END = '(?=[\\t\\n\\f\\r />])';
const ANY_MARK = new RegExp(`<(script|noscript|link|style|/script)${NAME_END}`, 'i');
const SCRIPT_END = new RegExp(`<(/script)${NAME_END}`, 'i');
const NOSCRIPT_END = new RegExp(`<(/noscript)${NAME_END}`, 'i');
const UNFINISHED_MARK = /<\/?[a-z]{0,8}$/i;
const WHOLE_TAG = /^(?:=\s*(?:"[^"]*"|'[^']*')|=(?!\s*["'])|[^=>])*>/;

/** A script whose end tag has been parsed. It will never run, but `fresh`, put in its place, will. */
export interface ParsedScript {
  parsed: Element;
  fresh: HTMLScriptElement;
}

/**
 * The browser's own streaming parser, building inside an element of the live page.
 * It belongs to a document that runs no scripts, so this class stops it after each one. There is no tokenizer here:
 * text that looks like a tag of interest is fed on its own, and the DOM then shows whether it was one.
 */
export class LiveParser {
  readonly root: HTMLElement;
  readonly #document = document.implementation.createHTMLDocument();
  readonly #observer = new MutationObserver(() => {});
  readonly #onElement: (element: HTMLElement) => void;
  /** The end of the last text, held back because it may turn out to begin a tag of interest. */
  #held = '';
  /** As much as has been fed of what may be a start tag of interest. */
  #startTag = '';
  #script?: ParsedScript;
  #noscript?: Element;

  /** `onElement` is given each `<link>` and `<style>` as soon as it exists. */
  constructor(rootName: string, onElement: (element: HTMLElement) => void) {
    this.#onElement = onElement;
    this.#write(`${document.compatMode === 'BackCompat' ? '' : '<!doctype html>'}<body><${rootName}>`);
    this.root = this.#document.body.firstElementChild as HTMLElement;
  }

  /** Parses `text` to the end of its first script. Returns what is left, and that script. */
  feed(text: string): [rest: string, script?: ParsedScript] {
    text = this.#held + text;
    this.#held = '';
    while (text) {
      if (this.#startTag) {
        text = this.#feedStartTag(text);
        continue;
      }
      const inScript = this.#script?.parsed instanceof HTMLScriptElement;
      const mark = (this.#noscript ? NOSCRIPT_END : inScript ? SCRIPT_END : ANY_MARK).exec(text);
      const cut = (mark ?? UNFINISHED_MARK.exec(text))?.index ?? text.length;
      this.#feedPlain(text.slice(0, cut));
      text = text.slice(cut);
      if (!mark) break;

      const script = this.#script;
      if (script && /^\/script/i.test(mark[1]!)) {
        const endTag = WHOLE_TAG.exec(text)?.[0];
        if (!endTag) break;
        text = text.slice(endTag.length);
        if (this.#closeScript(script.parsed, endTag)) return [text, script];
      } else {
        this.#noscript = undefined;
        this.#write(mark[0]);
        text = text.slice(mark[0].length);
        if (mark[0][1] !== '/') this.#startTag = mark[0];
      }
    }
    this.#held = text;
    return [''];
  }

  /** Ends the input, which flushes whatever the parser was still deciding about. */
  close(): void {
    this.#feedPlain(this.#held);
    this.#held = '';
    this.#document.close();
  }

  #write(text: string): void {
    this.#document.write(trustedHtml(text));
  }

  #feedPlain(text: string): void {
    if (!text) return;
    // With scripting off the parser would take this for markup and load its pixel: an impression counted twice.
    if (this.#noscript) this.#noscript.append(text);
    else this.#write(text);
  }

  /** Feeds up to the next `>`, where a start tag may end, and sees what element that made. */
  #feedStartTag(text: string): string {
    const piece = text.slice(0, text.indexOf('>') + 1 || undefined);
    // The whole page is watched, because a tag may move an element that is still open.
    this.#observer.observe(this.root.getRootNode(), { childList: true, subtree: true });
    this.#write(piece);
    const added = this.#observer.takeRecords().flatMap((record) => [...record.addedNodes]);
    this.#observer.disconnect();

    this.#startTag += piece;
    if (WHOLE_TAG.test(this.#startTag)) this.#startTag = '';
    for (const node of added) {
      if (node instanceof HTMLScriptElement || node instanceof SVGScriptElement) {
        // Copied now, before the end tag marks it as already started.
        this.#script = { parsed: node, fresh: node.cloneNode() as HTMLScriptElement };
      } else if (node instanceof HTMLElement && node.localName === 'noscript') {
        this.#noscript = node;
      } else if (node instanceof HTMLLinkElement || node instanceof HTMLStyleElement) {
        this.#onElement(node);
      } else {
        continue;
      }
      this.#startTag = '';
    }
    return text.slice(piece.length);
  }

  /** Feeds an end tag, and tells whether it closed `script`: after an HTML comment's opener it may be plain text. */
  #closeScript(script: Element, endTag: string): boolean {
    const before = script.textContent.length;
    const type = script.getAttribute('type');
    // WebKit would run the script by itself, now that it is in the page.
    script.setAttribute('type', 'inert');
    this.#write(endTag);
    if (type === null) script.removeAttribute('type');
    else script.setAttribute('type', type);

    const text = script.textContent;
    if (text.length > before && text.endsWith('>')) return false;
    this.#script = undefined;
    return true;
  }
}
