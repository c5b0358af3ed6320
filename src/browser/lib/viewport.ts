import { standInFor } from './stand-in.js';

export function isInViewport(slot: Element): boolean {
  const { x, y, right, bottom } = standInFor(slot).getBoundingClientRect();
  return right > 0 && bottom > 0 && x < innerWidth && y < innerHeight;
}
