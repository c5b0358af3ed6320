import { loadingImages } from '../lib/images-loaded.js';
import type { Sight } from '../writers/writer.js';

const BEACON_SIZE = 2;
const DRAWS_ITSELF = 'img,iframe,video,audio,canvas,svg,embed,object,input,button,select,textarea,meter,progress';
const NEVER_DRAWN_IN = 'script,style,link,meta,noscript,template,br,hr,img,input,source,param';
const INK = /[^\s\u200b-\u200f\u2060]/;

type Box = Pick<DOMRect, 'left' | 'top' | 'right' | 'bottom'>;

export const isMarkedUnfilled = (content: Element) => Boolean(content.querySelector('[data-ad-status=unfilled i]'));

/** Looks at a tag's content as a reader would. This forces a layout. */
export function look(content: Element, ready?: string | null): Sight {
  const markedUnfilled = isMarkedUnfilled(content);
  if ((!ready || content.querySelector(ready)) && showsWithin(content, reachableArea(content))) return { shows: true, markedUnfilled };
  return {
    markedUnfilled,
    hasEmptyBox: [...content.querySelectorAll(`:not(${NEVER_DRAWN_IN})`)].some(isEmpty),
    awaitsImage: loadingImages(content).some(mayBeCreative),
  };
}

const isEmpty = (element: Element) =>
  [...element.childNodes].every((node) => (node instanceof Text ? !INK.test(node.data) : /^(script|#comment)$/i.test(node.nodeName)));

/** An image with no stated size has none until it arrives. */
function mayBeCreative(image: HTMLImageElement): boolean {
  const stated = [image.getAttribute('width'), image.getAttribute('height'), image.style.width, image.style.height];
  const isBeacon = stated.some((length) => parseFloat(length ?? '') <= BEACON_SIZE);
  return !isBeacon && image.getClientRects().length > 0 && getComputedStyle(image).visibility === 'visible';
}

/** Leaves out what is parked far above or to the left of both the page and the slot, at `left: -9999px` or the like. */
function reachableArea(content: Element): Box {
  const { left, top } = content.getBoundingClientRect();
  return { left: Math.min(left, -scrollX), top: Math.min(top, -scrollY), right: Infinity, bottom: Infinity };
}

const overlap = (a: Box, b: Box): Box => ({
  left: Math.max(a.left, b.left),
  top: Math.max(a.top, b.top),
  right: Math.min(a.right, b.right),
  bottom: Math.min(a.bottom, b.bottom),
});

function isLargeEnough(box: Box, clip: Box): boolean {
  const { left, top, right, bottom } = overlap(box, clip);
  return right - left > BEACON_SIZE && bottom - top > BEACON_SIZE;
}

function showsWithin(element: Element, clip: Box): boolean {
  const style = getComputedStyle(element);
  if (style.display === 'none' || style.opacity === '0') return false;
  if (style.position === 'fixed') clip = { left: 0, top: 0, right: Infinity, bottom: Infinity };

  const visible = style.visibility === 'visible';
  const isBroken = element instanceof HTMLImageElement && element.complete && !element.naturalWidth;
  const draws = element.matches(DRAWS_ITSELF) || style.backgroundImage !== 'none';
  if (visible && draws && !isBroken && isLargeEnough(element.getBoundingClientRect(), clip)) return true;

  const clips = style.overflow !== 'visible' && !['inline', 'contents'].includes(style.display);
  const inner = clips ? overlap(clip, element.getBoundingClientRect()) : clip;
  for (const parent of [element, element.shadowRoot]) {
    for (let node = parent?.firstChild; node; node = node.nextSibling) {
      if (node instanceof Element ? showsWithin(node, inner) : visible && showsText(node, inner)) return true;
    }
  }
  return false;
}

function showsText(node: Node, clip: Box): boolean {
  return node instanceof Text && INK.test(node.data) && isLargeEnough(extentOf(node), clip);
}

let range: Range | undefined;

/** The box around what `node` holds. One range serves every call, since each live range slows every change to the DOM. */
export function extentOf(node: Node): DOMRect {
  (range ??= new Range()).selectNodeContents(node);
  const extent = range.getBoundingClientRect();
  range.selectNodeContents(document);
  return extent;
}
