import { currentOwner } from '../../engine/owner.js';
import { containerOf, isBoxless } from '../../lib/stand-in.js';

const MEASURES = [
  ...['clientWidth', 'clientHeight', 'clientTop', 'clientLeft'],
  ...['offsetWidth', 'offsetHeight', 'offsetTop', 'offsetLeft', 'offsetParent'],
  ...['scrollWidth', 'scrollHeight', 'getBoundingClientRect', 'getClientRects'],
];

/** While `element` has no box, its measures are those of whatever `source` gives. */
function forward(element: Element, source: () => Element): void {
  if (Object.hasOwn(element, 'clientWidth')) return;
  for (const name of MEASURES) {
    Object.defineProperty(element, name, {
      configurable: true,
      get() {
        const measured = isBoxless(element) ? source() : element;
        const value = Reflect.get(HTMLElement.prototype, name, measured) as unknown;
        return typeof value === 'function' ? value.bind(measured) : value;
      },
    });
  }
}

/** A tag takes its content for its parent, so that gives the figures that the tag's parent would have inline. */
export function forwardParentMeasures(content: Element): void {
  forward(content, () => containerOf(content));
}

/** A tag takes the slot for its grandparent. The page, which knows of the slot, still gets the slot's own figures. */
export function forwardGrandparentMeasures(slot: Element): void {
  forward(slot, () => (currentOwner() ? containerOf(containerOf(slot)) : slot));
}
