import { css, type CSSResultGroup } from '@lit/reactive-element';
import { childController } from '../lib/waiting.js';
import { CONTENT } from '../writers/writer.js';
import { fitContent } from './fit.js';
import { keepFocusOut } from './keep-focus-out.js';
import { setting } from './settings.js';

// Out of the flow, but still laid out, so that a late ad is noticed.
const COLLAPSED = 'position:absolute!important;height:0!important;min-height:0!important;padding:0!important;border:0!important;overflow:hidden!important';

export interface Placement {
  element: HTMLElement;
  /** Ends with the attempt that writes into the element. */
  signal: AbortSignal;
  isolated: boolean;
  isFallback: boolean;
}

const sheets = new Map<string, CSSStyleSheet>();

/** A sheet, unlike a `style` attribute, leaves the page's CSS the last word and is not a framework's to overwrite. */
function hostSheet(declarations: string): CSSStyleSheet {
  if (!sheets.has(declarations)) {
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(`:host{${declarations}}`);
    sheets.set(declarations, sheet);
  }
  return sheets.get(declarations)!;
}

/** What the reader sees of a slot: its box, and in that one box the placeholder, the content and the fallback. */
export class Stage {
  static readonly styles: CSSResultGroup = css`
    :host{display:block}
    :host([hidden]){display:none}
    div{display:grid;grid-template:minmax(0,1fr)/minmax(0,1fr);min-height:inherit;height:100%}
    ::slotted(*){grid-area:1/1}
    slot[name]{display:none}
    :host(:is([state=pending],[state=loading])) :not(.showing)>[name=placeholder]{display:contents}
    :host(:not([state=pending],[state=loading],[state=filled])) [name=fallback]{display:contents}
  `;

  readonly #slot: HTMLElement;
  readonly #box = document.createElement('div');
  #sheets?: CSSStyleSheet[];
  #collapsed = false;
  #content?: Placement;
  #fitting?: AbortController;
  /** The last run's content, which stays until the next has something to show. */
  #outgoing?: HTMLElement;

  constructor(slot: HTMLElement) {
    this.#slot = slot;
    for (const name of ['placeholder', '', 'fallback']) {
      this.#box.append(Object.assign(document.createElement('slot'), name && { name }));
    }
  }

  get content(): HTMLElement | undefined {
    return this.#content?.element;
  }

  /** Removes content that this stage did not place: a copy of a slot, such as a page snapshot, holds the old ad. */
  removeStrayContent(): void {
    for (const element of this.#slot.querySelectorAll(`:scope>${CONTENT}`)) {
      if (element !== this.content && element !== this.#outgoing) element.remove();
    }
  }

  /** Applies the slot's `size`, `fit` and `gravity`. */
  layOut(): void {
    const slot = this.#slot;
    const root = slot.shadowRoot;
    if (!root) return;
    if (!this.#sheets) root.append(this.#box);
    this.#sheets ??= [...root.adoptedStyleSheets];

    const size = setting(slot, 'size');
    const fit = setting(slot, 'fit');
    const isExact = fit || setting(slot, 'isolate') || this.#content?.isolated;
    const bound = isExact ? '' : 'min-';
    const box = size ? `${bound}width:${size.width}px;${bound}height:${size.height}px;` : '';
    root.adoptedStyleSheets = [...this.#sheets, hostSheet(box + (isExact ? 'overflow:hidden;' : '') + (this.#collapsed ? COLLAPSED : ''))];

    this.#fitting?.abort();
    if (fit && this.#content && !this.#content.isFallback) {
      this.#fitting = childController(this.#content.signal);
      fitContent(this.#content.element, this.#box, fit, setting(slot, 'gravity'), this.#fitting.signal);
    }
  }

  collapse(collapsed: boolean): void {
    if (this.#collapsed === collapsed) return;
    this.#collapsed = collapsed;
    this.layOut();
  }

  place(content: Placement): void {
    const { element, signal } = (this.#content = content);
    // Ahead of the outgoing ad, a tag that looks its box up by class finds its own.
    this.#slot.insertBefore(element, this.#outgoing?.parentNode === this.#slot ? this.#outgoing : null);
    keepFocusOut(element, signal);
    this.layOut();
  }

  /** The content shows something, so whatever stood in for it goes. */
  reveal(): void {
    this.removeOutgoing();
    this.#box.className = 'showing';
    this.collapse(false);
  }

  removeContent(): void {
    // A lazy beacon would never be requested once it is removed.
    for (const image of this.content?.querySelectorAll<HTMLImageElement>('img[loading=lazy i]') ?? []) image.loading = 'eager';
    this.content?.remove();
    this.#content = undefined;
    if (!this.#outgoing) this.#box.className = '';
  }

  removeOutgoing(): void {
    this.#outgoing?.remove();
    this.#outgoing = undefined;
    if (!this.content) this.#box.className = '';
  }

  /** Keeps the present ad, and the space it takes, until the next run has something to put there. */
  holdOver(): void {
    const { content } = this;
    if (!content || this.#outgoing || !this.#box.className) return this.removeContent();
    this.#box.style.minHeight = `${this.#box.offsetHeight}px`;
    this.#outgoing = content;
    this.#content = undefined;

    // The next run of the tag will use the same ids. An ad whose own styles may depend on them cannot give them up.
    const named = content.querySelectorAll('[id]');
    if (named.length && content.querySelector('style,link')) this.removeOutgoing();
    for (const element of named) element.removeAttribute('id');
  }

  releaseSpace(): void {
    this.#box.style.minHeight = '';
  }
}
