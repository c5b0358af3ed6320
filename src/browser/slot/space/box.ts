import { makeElement } from '../../lib/make-element.js';
import { pagePart } from '../../lib/page.js';
import { type Signal, type Span, span } from '../../lib/waiting.js';
import { setting, warnAbout } from '../../settings/settings.js';
import { aligned, atLeast, CLIPPED, COLLAPSED, exactly, FOR_QUIRKS_MODE, NO_BOX, sheetWith } from './box-styles.js';
import { fitContent } from './fit.js';
import { forwardGrandparentMeasures, forwardParentMeasures } from './forward-measures.js';
import { reservingSource } from './reservation.js';

/** The output of the tag that the box is laid out for. */
export interface BoxContent {
  element: HTMLElement;
  isFallback: boolean;
  isFramed: boolean;
  /** Ends with the attempt that writes into `element`. */
  signal: Signal;
}

/** What each slot's shadow root holds. The span is the marker by which a slot with no box is observed. */
const shadowContent = pagePart('shadow-content', () => {
  const grid = makeElement('div');
  grid.append(
    makeElement('slot', { name: 'placeholder' }),
    makeElement('slot'),
    makeElement('slot', { name: 'fallback' }),
  );
  const fragment = new DocumentFragment();
  fragment.append(makeElement('span', { hidden: true }), grid);
  return fragment;
});

/** The space that a slot takes. The placeholder, the content and the fallback all stand in it. */
export class Box {
  readonly #slot: HTMLElement;
  /** Both are missing until the slot has first been in a page. */
  #root?: ShadowRoot;
  #grid?: HTMLElement;
  #fixedSheets?: CSSStyleSheet[];
  #rules = '';
  #content?: BoxContent;
  #fitting?: Span;
  #isCollapsed = false;
  #isShowing = false;

  constructor(slot: HTMLElement) {
    this.#slot = slot;
  }

  /** Whether an ad shows, and so the placeholder does not. */
  get isShowing(): boolean {
    return this.#isShowing;
  }

  set isShowing(isShowing: boolean) {
    if (isShowing !== this.#isShowing) this.#grid!.classList.toggle('showing', isShowing);
    this.#isShowing = isShowing;
  }

  buildIn(root: ShadowRoot): void {
    root.append(shadowContent().cloneNode(true));
    this.#root = root;
    this.#grid = root.lastChild as HTMLElement;
  }

  /** Applies the slot's `layout`, `size`, `fit` and `gravity`. */
  layOut(): void {
    if (!this.#root) return;
    this.#adopt(this.#root, (document.compatMode === 'BackCompat' ? FOR_QUIRKS_MODE : '') + this.#rulesForNow());
    this.#fitting?.end();
    if (this.#content) this.#layOutContent(this.#content);
  }

  setContent(content: BoxContent | undefined): void {
    this.#content = content;
    if (content) this.layOut();
  }

  collapse(): void {
    if (this.#isCollapsed) return;
    this.#isCollapsed = true;
    this.layOut();
  }

  expand(): void {
    if (!this.#isCollapsed) return;
    this.#isCollapsed = false;
    this.layOut();
  }

  /** Keeps the box from getting lower than it is now, until `releaseHeight()`. */
  keepHeight(): void {
    this.#grid!.style.minHeight = `${this.#grid!.offsetHeight}px`;
  }

  releaseHeight(): void {
    this.#grid!.style.minHeight = '';
  }

  #adopt(root: ShadowRoot, rules: string): void {
    if (rules === this.#rules) return;
    this.#rules = rules;
    this.#fixedSheets ??= [...root.adoptedStyleSheets];
    root.adoptedStyleSheets = [...this.#fixedSheets, sheetWith(rules)];
  }

  #rulesForNow(): string {
    const slot = this.#slot;
    const first = reservingSource(slot);
    const size = first && setting(slot, 'size', first);
    const isExact = setting(slot, 'fit') || (first && setting(slot, 'isolate', first)) || this.#content?.isFramed;
    if (setting(slot, 'layout') === 'contents') {
      if (size || isExact)
        warnAbout(slot, 'size, fit and isolate need a box, so they overrule layout="contents". Remove them, or it.');
      else if (!this.#isCollapsed) return NO_BOX;
    }
    let rules = isExact ? CLIPPED : '';
    if (size) rules += isExact ? exactly(size) + aligned(getComputedStyle(slot)) : atLeast(size);
    return this.#isCollapsed ? rules + COLLAPSED : rules;
  }

  #layOutContent({ element, isFallback, signal }: BoxContent): void {
    const slot = this.#slot;
    if (setting(slot, 'layout') === 'contents') {
      forwardParentMeasures(element);
      forwardGrandparentMeasures(slot);
    }
    const fit = setting(slot, 'fit');
    if (!fit || isFallback) return;
    this.#fitting = span(signal);
    fitContent(element, this.#grid!, fit, setting(slot, 'gravity'), this.#fitting);
  }
}
