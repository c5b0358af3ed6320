import { containerOf } from '../../lib/stand-in.js';

export const BEACON_SIZE = 2;
export const INK = /[^\s\u200b-\u200f]/;
const DRAWS_ITSELF = 'img,iframe,video,audio,canvas,svg,embed,object,input,button,select,textarea';

/** The outermost elements in `root` that put something before the reader's eyes. They are found only as asked for. */
export function shownParts(root: Element): Generator<Element> {
  // What is parked far above or to the left of both the page and the slot, at `left: -9999px` or the like, is left out.
  const container = containerOf(root);
  const { x, y } = container.getBoundingClientRect();
  const reachable = new DOMRect(
    Math.min(x - container.scrollLeft, -scrollX),
    Math.min(y - container.scrollTop, -scrollY),
    1e9,
    1e9,
  );

  /** Whether the part of `box` that `clippers` leave is larger than a beacon. */
  function isLargeEnough(box: DOMRect, clippers: Element[]): boolean {
    const boxes = [reachable, box, ...clippers.map((clipper) => clipper.getBoundingClientRect())];
    const shared = (start: 'x' | 'y', end: 'right' | 'bottom') =>
      Math.min(...boxes.map((box) => box[end])) - Math.max(...boxes.map((box) => box[start]));
    return shared('x', 'right') > BEACON_SIZE && shared('y', 'bottom') > BEACON_SIZE;
  }

  function* partsOf(element: Element, clippers: Element[]): Generator<Element> {
    const style = getComputedStyle(element);
    if (style.display === 'none' || style.opacity === '0') return;
    // A positioned element escapes the clipping of all that stands between it and its containing block.
    if (/fixed|absolute/.test(style.position)) {
      clippers = clippers.filter((clipper) => clipper.contains((element as HTMLElement).offsetParent));
    }

    const isVisible = style.visibility === 'visible';
    const isSeen = () => isVisible && isLargeEnough(element.getBoundingClientRect(), clippers);
    const clips = style.overflow !== 'visible' && style.display !== 'inline';
    const inner = clips ? [...clippers, element] : clippers;
    const nodes = [...element.childNodes, ...(element.shadowRoot?.childNodes ?? [])];
    const isInk = (node: Node) => node instanceof Text && INK.test(node.data) && isLargeEnough(extentOf(node), inner);
    if ((hasPicture(element, style) && isSeen()) || (isVisible && nodes.some(isInk))) {
      yield element;
      return;
    }

    // A box that clips stands for what it holds, since an ad is not less viewable for what it crops.
    for (const node of nodes) {
      for (const part of node instanceof Element ? partsOf(node, inner) : []) {
        if (clips && isSeen()) {
          yield element;
          return;
        }
        yield part;
      }
    }
  }

  return partsOf(root, []);
}

function hasPicture(element: Element, style: CSSStyleDeclaration): boolean {
  if (!element.matches(DRAWS_ITSELF)) return style.backgroundImage !== 'none';
  const image = element as HTMLImageElement;
  const isBroken = image.complete && !image.naturalWidth;
  // Measured inside the border, which makes a frame of 1×1 take 5×5.
  return !isBroken && Math.min(element.clientWidth, element.clientHeight) > BEACON_SIZE;
}

let range: Range | undefined;

/** The box around what `node` holds. One range serves every call, since each live range slows every change to the DOM. */
export function extentOf(node: Node): DOMRect {
  range ??= new Range();
  range.selectNodeContents(node);
  return range.getBoundingClientRect();
}
