import { CONTENT } from '../lib/content.js';
import { onAbort, type Signal } from '../lib/waiting.js';
import { onRemovalByPage } from './content-removal.js';
import { emit, type SlotEndEvent } from './events.js';
import { enterBodyWhenNeeded } from './head/enter-body.js';
import { keepFocusOut } from './keep-focus-out.js';
import type { Source } from './sources.js';
import type { Box } from './space/box.js';

/** The content of a slot's tags, as it comes and goes. */
export interface Stage {
  /** `signal` ends with the attempt that writes into `content`. */
  place(content: HTMLElement, source: Source, signal: Signal): void;
  /** The content shows something, so whatever stood in for it goes. */
  reveal(): void;
  /** Keeps the present ad, and the space that it takes, until the next run has something to put there. */
  keepAsPreviousAd(): void;
  /** Removes the attempt's content, and any that came with a copy of a slot, as in a page snapshot. */
  removeContent(): void;
  removePreviousAd(): void;
  /** The attempt's content has been taken out of the slot. */
  isContentLost(): boolean | undefined;
}

function announceEnd(slot: HTMLElement): void {
  const detail = { slot } as SlotEndEvent['detail'];
  const hasLeft = !slot.isConnected;
  emit(slot, 'slot-end', detail);
  if (hasLeft) emit(document, 'slot-end', detail);
}

/** `onRemoval` is called when the page's code has taken the content out of the document. */
export function createStage(slot: HTMLElement, box: Box, onRemoval: () => void): Stage {
  const { grid } = box;
  let placed: HTMLElement | undefined;
  let previousAd: HTMLElement | undefined;

  function removePreviousAd(): void {
    if (!previousAd) return;
    previousAd.remove();
    previousAd = undefined;
    grid.style.minHeight = '';
    grid.className = '';
  }

  return {
    removePreviousAd,
    isContentLost: () => placed && placed.parentNode !== slot,

    place(content, source, signal) {
      placed = content;
      // Ahead of the ad that is held over, a tag that looks its box up by class finds its own.
      if (previousAd?.parentNode === slot) previousAd.before(content);
      else slot.append(content);
      if (slot.parentNode === document.head)
        enterBodyWhenNeeded(slot, content, { isFramed: Boolean(source.setting('isolate')) });
      keepFocusOut(content, signal);
      onRemovalByPage(content, signal, onRemoval);
      onAbort(signal, () => announceEnd(slot));
      box.setContent({ element: content, source, signal });
    },

    reveal() {
      removePreviousAd();
      grid.className = 'showing';
      box.collapse(false);
    },

    keepAsPreviousAd() {
      if (placed?.parentNode !== slot || previousAd || !grid.className) return;
      grid.style.minHeight = `${grid.offsetHeight}px`;
      previousAd = placed;
      // The next run of the tag will use the same ids. An ad whose own styles may depend on them cannot stay without.
      if (previousAd.matches(':has([id]):has(style,link)')) previousAd.replaceChildren();
      for (const element of previousAd.querySelectorAll('[id]')) element.removeAttribute('id');
    },

    removeContent() {
      // A lazy beacon would never be requested once it is removed.
      for (const image of placed?.querySelectorAll('img') ?? []) image.loading = 'eager';
      for (const content of [placed, ...slot.querySelectorAll(`:scope>${CONTENT}`)]) {
        if (content !== previousAd) content?.remove();
      }
      placed = undefined;
      box.setContent(undefined);
      if (!previousAd) grid.className = '';
    },
  };
}
