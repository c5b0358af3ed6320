import { observeViewport } from '../../lib/observe.js';
import { poll } from '../../lib/poll.js';
import { isBoxless, standInFor } from '../../lib/stand-in.js';
import { delay, listen, onAbort, type Signal, type Span, span, waitFor } from '../../lib/waiting.js';
import { requestReview, type Review } from './review-queue.js';
import { shownParts } from './shown-parts.js';
import { watchContent } from './watch-content.js';

const LARGE_AD = 242_500;
const VIEWABLE_SHARE = 0.5;
const VIEWABLE_SHARE_IF_LARGE = 0.3;
// A widget may have thousands of parts, and its first ones can speak for it.
const MOST_PARTS = 100;

function isEnoughInView(entries: IntersectionObserverEntry[]): boolean {
  let area = 0;
  let seen = 0;
  entries.forEach(({ boundingClientRect, intersectionRatio }) => {
    // The marker that stands in for bare text has no area.
    const pixels = boundingClientRect.width * boundingClientRect.height || 1;
    area += pixels;
    seen += pixels * intersectionRatio;
  });
  return seen / area >= (area < LARGE_AD ? VIEWABLE_SHARE : VIEWABLE_SHARE_IF_LARGE);
}

/**
 * Waits until enough of the ad's own pixels have been in view, in a visible tab, for `ms`: in all, or else without a
 * break. Time in all is for a refresh, which a blank slot gets too.
 */
export function viewableFor(slot: Element, ms: number, inAll: boolean, signal: Signal): Promise<void> {
  return waitFor(signal, (done, signal) => {
    let parts: Element[] = [];
    let observing = span();
    let entries: IntersectionObserverEntry[] = [];
    let stretch: Span | undefined;

    function update(): void {
      if (document.hidden || !isEnoughInView(entries)) {
        stretch?.end();
        stretch = undefined;
      } else if (!stretch) {
        const start = performance.now();
        stretch = span(signal);
        delay(ms, stretch).then(done);
        onAbort(stretch, () => {
          if (inAll) ms -= performance.now() - start;
        });
        // The page can hide an ad without a sign.
        if (!inAll) poll(stretch, onChange);
      }
    }

    function findParts(): Element[] {
      const found: Element[] = [];
      for (const part of shownParts(slot)) {
        if (found.push(isBoxless(part) ? standInFor(slot) : part) === MOST_PARTS) break;
      }
      return !found.length && inAll && slot.clientHeight ? [slot] : found;
    }

    function review(): ReturnType<Review> {
      const found = findParts();
      if (found.length && found.length === parts.length && found.every((part) => parts.includes(part))) return;
      parts = found;
      observing.end();
      observing = span(signal);
      entries = [];
      parts.forEach((part, index) =>
        observeViewport(part, observing, (entry) => {
          entries[index] = entry;
          update();
        }),
      );
      if (parts.length) return;
      update();
      poll(observing, onChange);
    }

    function onChange(): void {
      requestReview(review);
    }

    onChange();
    watchContent(slot, signal, onChange);
    listen(document, 'visibilitychange', signal, update);
  });
}

/** Waits until the ad has been viewable for `ms` without a break. */
export const viewableWithoutBreak = (slot: Element, ms: number, signal: Signal) => viewableFor(slot, ms, false, signal);

/** Waits until the slot has been viewable for `ms` in all. */
export const viewableInAll = (slot: Element, ms: number, signal: Signal) => viewableFor(slot, ms, true, signal);
