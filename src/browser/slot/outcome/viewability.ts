import { observeViewport } from '../../lib/observe.js';
import { onPageEvent } from '../../lib/page-events.js';
import { isBoxless, observePlace, standInFor } from '../../lib/stand-in.js';
import { watchSurroundings } from '../../lib/surroundings.js';
import { delay, listen, onAbort, type Signal, type Span, span, waitFor } from '../../lib/waiting.js';
import { requestReview, type Review } from './review-queue.js';
import { shownParts } from './shown-parts.js';
import { watchContent } from './watch-content.js';

// These are the figures of the Media Rating Council's guidelines for viewable display ads.
const LARGE_AD = 242_500;
const VIEWABLE_SHARE = 0.5;
const VIEWABLE_SHARE_IF_LARGE = 0.3;
// A widget may have thousands of parts, and its first ones can speak for it.
const MOST_PARTS = 100;

function isEnoughInView(entries: IntersectionObserverEntry[]): boolean {
  let area = 0;
  let seen = 0;
  for (const { boundingClientRect, intersectionRatio } of entries) {
    // The marker that stands in for bare text has no area.
    const pixels = boundingClientRect.width * boundingClientRect.height || 1;
    area += pixels;
    seen += pixels * intersectionRatio;
  }
  return seen / area >= (area < LARGE_AD ? VIEWABLE_SHARE : VIEWABLE_SHARE_IF_LARGE);
}

interface Terms {
  ms: number;
  /** Time counts in all, as for a refresh, which a blank slot gets too. Otherwise a break starts the count again. */
  addsUp: boolean;
}

/** Counts the time for which enough of an ad's own pixels are in view, in a visible tab. */
class ViewTimer {
  readonly #slot: Element;
  readonly #addsUp: boolean;
  readonly #signal: Signal;
  readonly #done: () => void;
  #msLeft: number;
  #parts: Element[] = [];
  #entries = new Map<Element, IntersectionObserverEntry>();
  #observing?: Span;
  /** It lasts for as long as the ad is viewable. */
  #stretch?: Span;

  constructor(slot: Element, { ms, addsUp }: Terms, signal: Signal, done: () => void) {
    this.#slot = slot;
    this.#msLeft = ms;
    this.#addsUp = addsUp;
    this.#signal = signal;
    this.#done = done;
  }

  readonly lookSoon = (): void => requestReview(this.#review);

  /** Only a new set of parts needs a look. Where the known ones are, the browser reports by itself. */
  watch(): void {
    const mutations = new MutationObserver(this.lookSoon);
    mutations.observe(this.#slot, { subtree: true, childList: true });
    onAbort(this.#signal, () => mutations.disconnect());
    listen(this.#slot, 'load', this.#signal, this.lookSoon, { capture: true });
    onPageEvent('visibilitychange', this.#signal, () => this.#update());
  }

  readonly #review: Review = () => {
    if (this.#signal.aborted) return undefined;
    const found = this.#findParts();
    const isSame = found.length === this.#parts.length && found.every((part) => this.#parts.includes(part));
    return isSame && this.#observing ? undefined : () => this.#observe(found);
  };

  #findParts(): Element[] {
    const slot = this.#slot;
    const found = new Set<Element>();
    for (const part of shownParts(slot)) {
      if (found.add(isBoxless(part) ? standInFor(slot) : part).size === MOST_PARTS) break;
    }
    return !found.size && this.#addsUp && slot.clientHeight ? [slot] : [...found];
  }

  #observe(parts: Element[]): void {
    this.#observing?.end();
    const observing = span(this.#signal);
    this.#observing = observing;
    this.#parts = parts;
    this.#entries.clear();
    for (const part of parts) observeViewport(part, observing, (entry) => this.#onEntry(entry));
    if (parts.length) this.#lookOnArrival(observing);
    else {
      this.#update();
      this.#watchClosely(observing);
    }
  }

  /** Out of sight, an ad can swap one part for another unnoticed. */
  #lookOnArrival(signal: Signal): void {
    let wasInSight = true;
    observePlace(this.#slot, signal, (isInSight) => {
      if (isInSight && !wasInSight) this.lookSoon();
      wasInSight = isInSight;
    });
  }

  #watchClosely(signal: Signal): void {
    watchContent(this.#slot, signal, this.lookSoon);
    watchSurroundings(this.#slot, signal, this.lookSoon);
  }

  #onEntry(entry: IntersectionObserverEntry): void {
    this.#entries.set(entry.target, entry);
    // A part that has lost its size may have made way for another.
    if (!entry.boundingClientRect.width) this.lookSoon();
    if (this.#entries.size === this.#parts.length) this.#update();
  }

  #update(): void {
    if (document.hidden || !isEnoughInView([...this.#entries.values()])) {
      this.#stretch?.end();
      this.#stretch = undefined;
    } else this.#stretch ??= this.#startStretch();
  }

  #startStretch(): Span {
    const start = performance.now();
    const stretch = span(this.#signal);
    watchSurroundings(this.#slot, stretch, this.lookSoon);
    delay(this.#msLeft, stretch).then(() => {
      // The ad may have faded or been hidden without a sign, so one more look is proof that it is still there.
      if (this.#findParts().length) this.#done();
      else this.#observe([]);
    });
    onAbort(stretch, () => {
      if (this.#addsUp) this.#msLeft -= performance.now() - start;
    });
    return stretch;
  }
}

function viewable(slot: Element, terms: Terms, signal: Signal): Promise<void> {
  return waitFor(signal, (done, signal) => {
    const timer = new ViewTimer(slot, terms, signal, done);
    timer.lookSoon();
    timer.watch();
  });
}

/** Waits until the ad has been viewable for `ms` without a break. */
export const viewableWithoutBreak = (slot: Element, ms: number, signal: Signal) =>
  viewable(slot, { ms, addsUp: false }, signal);

/** Waits until the slot has been viewable for `ms` in all. */
export const viewableInAll = (slot: Element, ms: number, signal: Signal) =>
  viewable(slot, { ms, addsUp: true }, signal);
