import { foreignContent, type Token, type TokenHandler, Tokenizer, TokenizerMode } from 'parse5';
import { checkHeap } from './check-heap.js';
import type { Markup, Piece, ScriptPiece } from './page.js';
import { matchAt, type Range, rangeOf } from './ranges.js';
import { Surroundings } from './surroundings.js';

export interface ReadOptions {
  isXml: boolean;
  isPartial: boolean;
  isLoader(url: string): boolean;
  isStylesheet(url: string): boolean;
}

const RAW_TEXT = ['style', 'xmp', 'iframe', 'noscript', 'noembed', 'noframes'];
const TEXT_MODES = new Map<string, Tokenizer['state']>([
  ['script', TokenizerMode.SCRIPT_DATA],
  ['textarea', TokenizerMode.RCDATA],
  ['title', TokenizerMode.RCDATA],
  ['plaintext', TokenizerMode.PLAINTEXT],
  ...RAW_TEXT.map((name) => [name, TokenizerMode.RAWTEXT] as const),
]);
const HEAD_ELEMENTS = /^(html|head|base|link|meta|noscript|script|style|template|title)$|:/;
const LOAD_HANDLER = /^on(load|error|pageshow)$/;
const BODY_SLOT = {
  opener: /<deferred-slot[^<>]*><template[^<>]*><xmp>/y,
  closer: '</xmp></template></deferred-slot>',
};
const HEAD_SLOT = { opener: /<template[^<>]*><xmp>/y, closer: '</xmp></template>' };
const EMPTY_BOX_END = /[ \t\r\n]*<\/(div|ins)\s*>/iy;
const TAGS_PER_HEAP_CHECK = 10_000;

const attributesOf = ({ attrs }: Token.TagToken) => new Map(attrs.map(({ name, value }) => [name, value]));
const isHeadSlot = (token: Token.TagToken) =>
  token.tagName === 'template' && attributesOf(token).has('data-deferred-slot');
const placeOf = ({ location }: Token.Token): Range => ({ start: location!.startOffset, end: location!.endOffset });

/** Collects what migration needs to know of a page in one pass over its tokens. */
export class MarkupReader implements TokenHandler {
  readonly markup: Markup = {
    scripts: [],
    loadHandlers: new Set(),
    readerHandlers: new Set(),
    anchors: [],
    links: [],
    selectors: new Map(),
    hasSlots: false,
    hasLoader: false,
    hasStylesheet: false,
    templatesWithoutNonce: [],
    endsInContent: true,
  };
  /** What an earlier run has added. Without it the page is judged as it was then, so a second run changes nothing. */
  readonly additions: Range[] = [];

  readonly #tokenizer: Tokenizer = new Tokenizer({ sourceCodeLocationInfo: true }, this);
  readonly #surroundings: Surroundings;
  /** The start tag of the element whose text is being read. */
  #textElement?: Token.TagToken;
  #plainSlot?: Range;
  #lastPiece?: Piece;
  #hasHeadTag = false;
  #contentStart?: number;
  #tagCount = 0;

  constructor(
    private readonly text: string,
    private readonly options: ReadOptions,
  ) {
    this.#surroundings = new Surroundings(options.isPartial);
  }

  read(): void {
    this.#tokenizer.write(this.text, true);
  }

  get hasContent(): boolean {
    return this.#contentStart !== undefined;
  }

  onStartTag(token: Token.TagToken): void {
    const { tagName: name, selfClosing } = token;
    const { start } = placeOf(token);
    const around = this.#surroundings;
    this.#tagCount += 1;
    if (this.#tagCount % TAGS_PER_HEAP_CHECK === 0) checkHeap();
    if (name === 'deferred-slot' && !around.isIn('template')) this.#noteSlot(start, BODY_SLOT);
    if (isHeadSlot(token) && !around.isIn('template')) this.#noteSlot(start, HEAD_SLOT);
    if (name === 'template') this.#noteTemplate(token);
    if (this.#isWrapper(token)) return;

    if (around.isForeign && foreignContent.causesExit(token)) around.leaveForeign();
    if (!this.#isInert) this.#noteElement(token);
    const isEmpty = selfClosing && (this.options.isXml || around.isForeign || name === 'svg' || name === 'math');
    const mode = TEXT_MODES.get(name);
    if (isEmpty) {
      this.#noteWhole(token, token);
    } else if (mode === undefined) {
      around.open(name);
    } else {
      this.#textElement = token;
      this.#tokenizer.state = mode;
    }
  }

  onEndTag(token: Token.TagToken): void {
    const { tagName: name } = token;
    const { start } = placeOf(token);
    if (this.#textElement) this.#noteWhole(this.#textElement, token);
    else if (!this.#isWrapper(token)) this.#surroundings.close(name);
    this.#textElement = undefined;

    if (this.#isInert) return;
    if (name === 'head') this.#endHead(start, true);
    const standsForBody = name === 'html' && this.markup.bodyEnd === undefined && !this.options.isXml;
    if (name === 'body' || standsForBody) this.markup.bodyEnd = start;
  }

  onComment(token: Token.CommentToken): void {
    const { start, end } = placeOf(token);
    if (this.text[end - 1] !== '>') this.markup.endsInContent = false;
    this.#link({ name: '#comment', start, end, attributes: new Map(), text: token.data });
  }

  onCharacter(token: Token.CharacterToken): void {
    const isInHead = this.#hasHeadTag && this.markup.headEnd === undefined;
    if (!this.#textElement && !this.#isInert && !isInHead) this.#contentStart ??= placeOf(token).start;
  }

  onEof(): void {
    const { markup, text } = this;
    const around = this.#surroundings;
    const endsInTag = text.lastIndexOf('<') > text.lastIndexOf('>');
    if (endsInTag || this.#textElement || this.#isInert || around.isForeign) markup.endsInContent = false;
    if (this.#textElement?.tagName === 'script') this.#noteWhole(this.#textElement, undefined);

    const looksLikeHead =
      this.#contentStart === undefined && (markup.selectors.has('meta') || markup.selectors.has('title'));
    if (!this.options.isPartial || looksLikeHead) this.#markHead(0, this.#contentStart ?? text.length);
  }

  onDoctype(): void {}
  onNullCharacter(): void {}
  onWhitespaceCharacter(): void {}

  get #isInert(): boolean {
    return this.#surroundings.isIn('template') || this.#surroundings.isIn('deferred-slot');
  }

  #isWrapper(token: Token.TagToken): boolean {
    const isInPlainSlot = this.#plainSlot !== undefined && placeOf(token).start < this.#plainSlot.end;
    return isInPlainSlot && /^(deferred-slot|template|xmp)$/.test(token.tagName);
  }

  /** A slot with one tag in the raw form, as migration writes it, is read like the rest of the page. */
  #noteSlot(start: number, form: typeof BODY_SLOT): void {
    this.markup.hasSlots = true;
    const opener = matchAt(form.opener, this.text, start);
    if (!opener || this.#isInert || start < (this.#plainSlot?.end ?? 0)) return;
    const closer = matchAt(/<\/xmp>(?!<xmp>)|<deferred-slot/g, this.text, start + 1)?.index;
    if (!closer || !this.text.startsWith(`>${form.closer}`, closer - 1)) return;
    this.#plainSlot = { start, end: closer + form.closer.length };
    this.additions.push(rangeOf(opener), { start: closer, end: this.#plainSlot.end });
  }

  #noteTemplate(token: Token.TagToken): void {
    const around = this.#surroundings;
    const isOfSlot =
      isHeadSlot(token) || this.#isWrapper(token) || (around.isIn('deferred-slot') && !around.isIn('template'));
    if (isOfSlot && !attributesOf(token).has('nonce'))
      this.markup.templatesWithoutNonce.push(placeOf(token).start + '<template'.length);
  }

  #noteElement(token: Token.TagToken): void {
    const { tagName: element } = token;
    const { start, end } = placeOf(token);
    if (element === 'head') this.#hasHeadTag = true;
    if (element === 'body') this.#endHead(start, this.#hasHeadTag || this.options.isXml);
    if (!HEAD_ELEMENTS.test(element)) this.#contentStart ??= start;
    if (/^(link|base|meta)$/.test(element)) this.#noteLink(token);

    this.#noteSelector(element, start);
    for (const { name, value } of token.attrs) {
      if (name === 'id' || name === 'name') this.#noteSelector(`#${value}`, start);
      if (name === 'class') for (const word of value.split(/\s+/)) this.#noteSelector(`.${word}`, start);
      if (name === 'href' && element === 'a') this.markup.anchors.push(value);
      if (LOAD_HANDLER.test(name)) this.markup.loadHandlers.add(value);
      else if (name.startsWith('on') || /^javascript:/i.test(value)) this.markup.readerHandlers.add(value);
    }

    const boxEnd = (element === 'div' || element === 'ins') && matchAt(EMPTY_BOX_END, this.text, end);
    if (boxEnd && boxEnd[1]!.toLowerCase() === element)
      this.#link({ name: element, start, end: rangeOf(boxEnd).end, attributes: attributesOf(token), text: '' });
  }

  #noteSelector(selector: string, position: number): void {
    if (!this.markup.selectors.has(selector)) this.markup.selectors.set(selector, position);
  }

  #noteLink(token: Token.TagToken): void {
    const attributes = attributesOf(token).set('element', token.tagName);
    if (this.options.isStylesheet(attributes.get('href') ?? '')) {
      this.markup.hasStylesheet = true;
      this.additions.push(placeOf(token));
    } else {
      this.markup.links.push(attributes);
    }
  }

  /** An element with only text in it. Without an end tag, it lasts as long as the file. */
  #noteWhole(startTag: Token.TagToken, endTag: Token.TagToken | undefined): void {
    const { tagName: name } = startTag;
    if (this.#isInert || (name !== 'script' && name !== 'noscript')) return;
    const { start, end: textStart } = placeOf(startTag);
    const { start: textEnd, end } = endTag ? placeOf(endTag) : { start: this.text.length, end: this.text.length };
    const piece = { name, start, end, attributes: attributesOf(startTag), text: this.text.slice(textStart, textEnd) };

    if (name === 'noscript') {
      this.#link(piece);
    } else if (this.options.isLoader(piece.attributes.get('src') ?? '')) {
      this.markup.hasLoader = true;
      this.additions.push({ start, end });
    } else {
      const around = this.#surroundings;
      const script: ScriptPiece = {
        ...piece,
        obstacle: around.obstacle ?? (around.isIn('code') ? 'code' : undefined),
        isInHead: false,
        isLeftOpen: !endTag || (startTag.selfClosing && piece.text.includes('<')),
        slot: this.#plainSlot && start < this.#plainSlot.end ? this.#plainSlot.start : undefined,
      };
      this.markup.scripts.push(script);
      this.#link(script);
    }
  }

  #link(piece: Piece): void {
    const previous = this.#lastPiece;
    if (previous && /^[ \t\r\n]*$/.test(this.text.slice(previous.end, piece.start))) {
      previous.next = piece;
      piece.previous = previous;
    }
    this.#lastPiece = piece;
  }

  /** Text in a template's head is mostly its directives, so a head that is written out counts as a whole. */
  #endHead(position: number, isWrittenOut: boolean): void {
    if (this.markup.headEnd !== undefined) return;
    this.markup.headEnd = position;
    if (isWrittenOut) this.#markHead(this.markup.selectors.get('head') ?? 0, position);
  }

  #markHead(start: number, end: number): void {
    for (const script of this.markup.scripts) if (start <= script.start && script.start < end) script.isInHead = true;
  }
}
