import { containerOf, isBoxless } from '../../lib/stand-in.js';

const MEASURE = /^(client|offset|scroll[HW])|Rect/;

/** A tag takes `content` for its parent, so while that has no box, it gives the figures of the slot's container. */
export function forwardMeasures(content: Element): void {
  for (const name in content) {
    if (!MEASURE.test(name)) continue;
    Object.defineProperty(content, name, {
      configurable: true,
      get() {
        const measured = isBoxless(content) ? containerOf(content) : content;
        const value = Reflect.get(HTMLElement.prototype, name, measured) as unknown;
        return typeof value === 'function' ? value.bind(measured) : value;
      },
    });
  }
}
