import { atMost, eventOn } from './waiting.js';

// A silent beacon must not hold up whatever comes next.
const LONGEST_WAIT = 1000;

export function loadingImages(root: Element): HTMLImageElement[] {
  return [...root.querySelectorAll('img')].filter((image) => !image.complete && image.loading !== 'lazy');
}

export function imagesLoaded(root: Element, signal: AbortSignal): Promise<void> {
  const loads = loadingImages(root).map((image) => eventOn(image, ['load', 'error'], signal));
  return atMost(LONGEST_WAIT, signal, Promise.all(loads));
}
