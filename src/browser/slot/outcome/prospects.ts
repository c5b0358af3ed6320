import type { Appearance } from '../../engine/appearance.js';
import { FRAMES, pendingResources } from '../../engine/resources.js';
import type { RunningTag } from '../../engine/tag.js';
import { isVisible } from '../../lib/stand-in.js';
import { inlineScriptsOf } from '../../order/scan/markup.js';
import { BEACON_SIZE, INK } from './shown-parts.js';

const UNSEEN = 'script,style,link,meta,noscript,template';
/** The elements in which a script might draw. */
const BOXES = `:not(${UNSEEN},img,input,br,deferred-content,deferred-late)`;
const STRING = /'(?:\\.|[^'\\\n])*'|"(?:\\.|[^"\\\n])*"/g;
const CALL_OTHER_THAN_WRITE = /\b(?!(?:write|writeln|if|for|while|switch|catch|function)\b)[\w$]+\s*\(/;

function isHiddenWithin(root: Element, element: Element): boolean {
  for (let next: Element | null = element; next && next !== root; next = next.parentElement) {
    if (getComputedStyle(next).display === 'none') return true;
  }
  return getComputedStyle(element).visibility !== 'visible';
}

/** A frame with no height may be about to size itself, but one with no width is a beacon. */
const isBeaconFrame = (box: Element) => box.localName === 'iframe' && box.clientWidth <= BEACON_SIZE;

const holdsNoElement = (box: Element) => [...box.children].every((child) => child.matches(UNSEEN));
const holdsText = (box: Element) => [...box.childNodes].some((node) => node instanceof Text && INK.test(node.data));

/** An image with no stated size has none until it arrives. A lazy library keeps its address in `data-src` till then. */
function isAwaitedCreative(image: HTMLImageElement): boolean {
  const isAwaited = !image.complete || (image.matches('[data-src]') && image.naturalWidth <= BEACON_SIZE);
  const isBeacon = parseInt(image.style.width || image.getAttribute('width')!) <= BEACON_SIZE;
  return isAwaited && !isBeacon && isVisible(image);
}

export const awaitsImage = (content: Element) => [...content.querySelectorAll('img')].some(isAwaitedCreative);

/** Whether there is anything in `content` that might show, were its slot not hidden. */
export const holdsAnything = (content: Element) => Boolean(content.querySelector(':not(script)')) || holdsText(content);

/** What speaks for waiting, while a parsed tag shows nothing in `content`. */
export function prospectsOf(tag: RunningTag, content: Element): Pick<Appearance, 'mayStillDraw' | 'hasPlaceToDraw'> {
  const { expectedDrawings, ranInline, ranInBackground, written, scripts, errors } = tag.progress;
  if (expectedDrawings || awaitsImage(content)) return { mayStillDraw: true };

  const boxes = [...content.querySelectorAll(BOXES)].filter((box) => !isBeaconFrame(box));
  // An async library draws when it sees fit, and often keeps its box hidden until then.
  if (ranInBackground && (boxes.length || holdsText(content))) return { mayStillDraw: true };

  // A unit such as AdSense's or GPT's loads nothing itself. It leaves a command for a library elsewhere on the page.
  const emptyBoxes = boxes.filter(holdsNoElement);
  const ranOnlyInline = ranInline && !scripts.length && !errors.length;
  if (ranOnlyInline && !written && !emptyBoxes.every(holdsText)) return { mayStillDraw: true };

  const mayHaveQueued = () =>
    ranOnlyInline && inlineScriptsOf(tag.html).some((code) => CALL_OTHER_THAN_WRITE.test(code.replace(STRING, '')));
  const hasOpenBox = emptyBoxes.some((box) => !isHiddenWithin(content, box));
  return {
    hasPlaceToDraw:
      (hasOpenBox && (scripts.some(({ ok }) => ok) || mayHaveQueued())) || pendingResources(tag, FRAMES).length > 0,
  };
}
