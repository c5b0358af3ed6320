import { isInViewport, observeViewport } from '../lib/viewport.js';
import { childController } from '../lib/waiting.js';
import type { Stage } from './stage.js';

const SAMPLE_POINTS = [0.1, 0.5, 0.9];

/** Gives a slot's space back at the first moment at which that moves nothing on the screen. */
export function collapseUnseen(slot: Element, stage: Stage, runSignal: AbortSignal): void {
  const watching = childController(runSignal);
  const { signal } = watching;
  const tryCollapse = () => {
    if (!isInViewport(slot) && collapseInPlace(slot, stage)) watching.abort();
  };
  observeViewport(slot, signal, tryCollapse);
  document.addEventListener('scrollend', tryCollapse, { signal });
}

function collapseInPlace(slot: Element, stage: Stage): boolean {
  // A box that holds the slot shrinks with it, which in itself is nothing to see.
  const landmarks = SAMPLE_POINTS.flatMap((x) => SAMPLE_POINTS.map((y) => document.elementFromPoint(x * innerWidth, y * innerHeight)))
    .filter((element): element is Element => Boolean(element && !element.contains(slot)));
  const tops = () => landmarks.map((element) => element.getBoundingClientRect().top);
  const before = tops();
  const shift = () => tops().map((top, i) => top - before[i]!).find((distance) => Math.abs(distance) >= 1);

  const scrolled = scrollY;
  const { bottom } = slot.getBoundingClientRect();
  const pageHeight = document.documentElement.scrollHeight;
  stage.collapse(true);
  // Not every browser anchors the scroll position by itself.
  const lost = bottom < 0 ? pageHeight - document.documentElement.scrollHeight : 0;
  const distance = landmarks.length ? shift() : scrolled - lost - scrollY;
  if (distance) scrollBy({ top: distance, behavior: 'instant' });
  if (!shift()) return true;

  // One column has moved against another.
  stage.collapse(false);
  scrollTo({ top: scrolled, behavior: 'instant' });
  return false;
}
