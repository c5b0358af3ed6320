import { pagePart } from '../../lib/page.js';
import { containerOf } from '../../lib/stand-in.js';

export const BEACON_SIZE = 2;
export const INK = /[^\s\u200b-\u200f]/;
const DRAWS_ITSELF = 'img,iframe,video,audio,canvas,svg,embed,object,input,button,select,textarea';
const NEVER_SHOWS = ['script', 'style', 'template'];
const BEYOND_ANY_PAGE = 1e9;
const TRANSPARENT = 'rgba(0, 0, 0, 0)';

interface Terms {
  /** Leaves out an image that has only taken its space, and may yet fail. */
  skipsLoadingImages?: boolean;
}

/** No reader can scroll to what stands above or to the left of both the page and the slot, as at `left: -9999px`. */
function reachableAround(root: Element): DOMRect {
  const container = containerOf(root);
  const { x, y } = container.getBoundingClientRect();
  const left = Math.min(x - container.scrollLeft, -scrollX);
  const top = Math.min(y - container.scrollTop, -scrollY);
  return new DOMRect(left, top, BEYOND_ANY_PAGE, BEYOND_ANY_PAGE);
}

/** The outermost elements in `root` that put something before the reader's eyes. They are found only as asked for. */
export function shownParts(root: Element, { skipsLoadingImages }: Terms = {}): Generator<Element> {
  let reachable: DOMRect | undefined;

  /** Whether the part of `box` that `clippers` leave is larger than a beacon. */
  function isLargeEnough(box: DOMRect, clippers: Element[]): boolean {
    const boxes = [box, ...clippers.map((clipper) => clipper.getBoundingClientRect())];
    if (box.x < 0 || box.y < 0) {
      reachable ??= reachableAround(root);
      boxes.push(reachable);
    }
    const shared = (start: 'x' | 'y', end: 'right' | 'bottom') =>
      Math.min(...boxes.map((box) => box[end])) - Math.max(...boxes.map((box) => box[start]));
    return shared('x', 'right') > BEACON_SIZE && shared('y', 'bottom') > BEACON_SIZE;
  }

  function* partsOf(element: Element, clippers: Element[]): Generator<Element> {
    if (NEVER_SHOWS.includes(element.localName)) return;
    if (skipsLoadingImages && (element as HTMLImageElement).complete === false) return;
    const style = getComputedStyle(element);
    const { display } = style;
    if (display === 'none' || style.opacity === '0') return;
    // A positioned element escapes the clipping of all that stands between it and its containing block.
    if (clippers.length && /fixed|absolute/.test(style.position)) {
      clippers = clippers.filter((clipper) => clipper.contains((element as HTMLElement).offsetParent));
    }

    const isVisible = () => style.visibility === 'visible';
    const isSeen = () => isVisible() && isLargeEnough(element.getBoundingClientRect(), clippers);
    const clips = display !== 'inline' && style.overflow !== 'visible';
    const inner = clips ? [...clippers, element] : clippers;
    const nodes = childrenOf(element);
    const isInk = (node: Node) =>
      node instanceof Text && INK.test(node.data) && isVisible() && isLargeEnough(extentOf(node), inner);
    if (nodes.some(isInk) || (hasPicture(element, style) && isSeen())) {
      yield element;
      return;
    }

    for (const node of nodes) {
      for (const part of node instanceof Element ? partsOf(node, inner) : []) {
        // A coloured box is no ad by itself, but is part of one that it holds. So is a box that clips, since an ad
        // is not less viewable for what it crops.
        if ((clips || style.backgroundColor !== TRANSPARENT) && isSeen()) {
          yield element;
          return;
        }
        yield part;
      }
    }
  }

  return partsOf(root, []);
}

/** A slot's own shadow tree only arranges its children, so it is not looked into. */
function childrenOf(element: Element): Node[] {
  const nodes: Node[] = [];
  const shadowRoot = element.localName === 'deferred-slot' ? null : element.shadowRoot;
  for (const parent of [element, shadowRoot]) {
    for (let node = parent?.firstChild; node; node = node.nextSibling) nodes.push(node);
  }
  return nodes;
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
