import { containerOf, observePlace, standInFor } from '../../lib/stand-in.js';
import type { Signal } from '../../lib/waiting.js';
import type { Box } from './box.js';

/** Gives a slot's space back once it is out of sight, keeping what the reader sees where it is. */
export function collapseUnseen(slot: Element, box: Box, signal: Signal): void {
  observePlace(slot, signal, (isIntersecting) => {
    if (isIntersecting) return;
    // For a slot above the screen, the end of its container stands in for whatever follows it there.
    const container = containerOf(slot);
    const before = container.getBoundingClientRect().bottom;
    const isAbove = standInFor(slot).getBoundingClientRect().bottom < 0;
    box.collapse();
    // A browser without scroll anchoring would let the text jump up. https://drafts.csswg.org/css-scroll-anchoring/
    if (isAbove) scrollBy({ top: container.getBoundingClientRect().bottom - before, behavior: 'instant' });
  });
}
