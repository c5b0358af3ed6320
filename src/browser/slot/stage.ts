import { childrenNamed } from '../lib/children-named.js';
import { CONTENT } from '../lib/content.js';
import { onAbort, type Signal, type Span, span } from '../lib/waiting.js';
import { onBlankedFrame } from './blanked-frames.js';
import { onRemovalByPage } from './content-removal.js';
import { emit, type SlotEndEvent } from './events.js';
import { enterBodyWhenNeeded } from './head/enter-body.js';
import { keepFocusOut } from './keep-focus-out.js';
import type { Source } from './sources.js';
import type { Box, BoxContent } from './space/box.js';
import { noteScriptsAsTheyRun } from './spent-scripts.js';

function announceEnd(slot: HTMLElement): void {
  const detail = { slot } as SlotEndEvent['detail'];
  const hasLeft = !slot.isConnected;
  emit(slot, 'slot-end', detail);
  if (hasLeft) emit(document, 'slot-end', detail);
}

/** Holds the content of a slot's tags, as it comes and goes. */
export class Stage {
  readonly #slot: HTMLElement;
  readonly #box: Box;
  readonly #onRemoval: () => void;
  #placed?: BoxContent;
  /** The ad of the last run, which stays until this run has something to put in its place. */
  #previousAd?: HTMLElement;
  #watchingFrames?: Span;

  /** `onRemoval` is called when the page's code has taken the content out of the document. */
  constructor(slot: HTMLElement, box: Box, onRemoval: () => void) {
    this.#slot = slot;
    this.#box = box;
    this.#onRemoval = onRemoval;
  }

  /** Whether the attempt's content has been taken out of the slot. */
  get isContentLost(): boolean {
    return this.#placed !== undefined && this.#placed.element.parentNode !== this.#slot;
  }

  /** `signal` ends with the attempt that writes into `element`. */
  place(element: HTMLElement, source: Source, signal: Signal): void {
    const slot = this.#slot;
    const isFramed = Boolean(source.setting('isolate'));
    this.#placed = { element, isFallback: source.isFallback, isFramed, signal };
    // The new content goes ahead of the previous ad, so that a tag that looks its box up by class finds its own.
    if (this.#previousAd?.parentNode === slot) this.#previousAd.before(element);
    else slot.append(element);
    if (slot.parentNode === document.head) enterBodyWhenNeeded(slot, element, { isFramed });
    keepFocusOut(element, signal);
    noteScriptsAsTheyRun(element);
    onRemovalByPage(element, signal, this.#onRemoval);
    onAbort(signal, () => announceEnd(slot));
    this.#box.setContent(this.#placed);
  }

  /** The content shows something, so whatever stood in for it goes. */
  reveal(): void {
    this.removePreviousAd();
    this.#box.isShowing = true;
    this.#box.expand();
  }

  /** Keeps the present ad, and the space that it takes, until the next run has something to put there. */
  keepAsPreviousAd(): void {
    if (!this.#placed || this.isContentLost || this.#previousAd || !this.#box.isShowing) return;
    this.#box.keepHeight();
    const ad = this.#placed.element;
    this.#previousAd = ad;
    // The next run of the tag will use the same ids. An ad whose own styles may depend on them cannot stay without.
    if (ad.matches(':has([id]):has(style,link)')) ad.replaceChildren();
    for (const element of ad.querySelectorAll('[id]')) element.removeAttribute('id');
  }

  removePreviousAd(): void {
    if (!this.#previousAd) return;
    this.#previousAd.remove();
    this.#previousAd = undefined;
    this.#box.releaseHeight();
    this.#box.isShowing = false;
  }

  /** Removes the attempt's content, and any that came with a copy of a slot, as in a page snapshot. */
  removeContent(): void {
    const placed = this.#placed?.element;
    // A lazy beacon would never be requested once it is removed.
    for (const image of placed?.querySelectorAll('img') ?? []) image.loading = 'eager';
    for (const content of [placed, ...childrenNamed(this.#slot, CONTENT)]) {
      if (content !== this.#previousAd) content?.remove();
    }
    this.#placed = undefined;
    this.#box.setContent(undefined);
    if (!this.#previousAd) this.#box.isShowing = false;
  }

  /** The slot has been moved. Calls `listener` if that has blanked its ad. An isolated tag's frame refills itself. */
  onBlankedByMove(listener: () => void): void {
    this.#watchingFrames?.end();
    if (!this.#placed || this.#placed.isFramed) return;
    this.#watchingFrames = span(this.#placed.signal);
    onBlankedFrame(this.#placed.element, this.#watchingFrames, listener);
  }
}
