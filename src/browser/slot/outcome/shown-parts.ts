import { pagePart } from '../../lib/page.js';
import { containerOf } from '../../lib/stand-in.js';

export const BEACON_SIZE = 2;
export const INK = /[^\s\u200b-\u200f]/;
const DRAWS_ITSELF = 'img,iframe,video,audio,canvas,svg,embed,object,input,button,select,textarea';
const TRANSPARENT = 'rgba(0, 0, 0, 0)';

interface Terms {
  /** Leaves out an image that has only taken its space, and may yet fail. */
  skipsLoadingImages?: boolean;
}

/** The outermost elements in `root` that put something before the reader's eyes. They are found only as asked for. */
export function shownParts(root: Element, { skipsLoadingImages }: Terms = {}): Generator<Element> {
  // No reader can scroll to what stands above or to the left of both the page and the slot, as at `left: -9999px`.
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
    if (element.localName === 'script') return;
    if (skipsLoadingImages && (element as HTMLImageElement).complete === false) return;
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

    // A coloured box is no ad by itself, but is part of one that it holds. So is a box that clips, since an ad
    // is not less viewable for what it crops.
    const isBackdrop = clips || style.backgroundColor !== TRANSPARENT;
    for (const node of nodes) {
      for (const part of node instanceof Element ? partsOf(node, inner) : []) {
        if (isBackdrop && isSeen()) {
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
  return !isBroken && isLargerThanBeacon(element);
}

/** It is measured inside the border, because the default border makes a frame of 1 px take 5. */
export const isLargerThanBeacon = ({ clientWidth, clientHeight }: Element) =>
  Math.min(clientWidth, clientHeight) > BEACON_SIZE;

export const showsAnything = (root: Element, terms?: Terms) => !shownParts(root, terms).next().done;

/** One range serves every call, since each live range slows every change to the DOM. */
const measuringRange = pagePart('measuring-range', () => new Range());

/** The box around what `node` holds. */
export function extentOf(node: Node): DOMRect {
  const range = measuringRange();
  range.selectNodeContents(node);
  return range.getBoundingClientRect();
}
