import { until } from './waiting.js';

// A silent beacon must not hold up whatever comes next.
const LONGEST_WAIT = 1000;

export const loadingImages = (root: Element) => [...root.querySelectorAll('img')].filter((image) => !image.complete);

export const imagesLoaded = (root: Element, signal: AbortSignal) => until(signal, () => !loadingImages(root).length, LONGEST_WAIT);
