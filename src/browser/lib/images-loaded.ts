import { type Signal, until } from './waiting.js';

// A silent beacon must not hold up whatever comes next.
const LONGEST_WAIT = 1000;

export const imagesLoaded = (root: Element, signal: Signal) =>
  until(signal, () => [...root.querySelectorAll('img')].every((image) => image.complete), LONGEST_WAIT);
