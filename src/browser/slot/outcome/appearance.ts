import type { Appearance } from '../../engine/appearance.js';
import type { Progress } from '../../engine/progress.js';
import { isVisible } from '../../lib/stand-in.js';
import { BEACON_SIZE, INK, shownParts } from './shown-parts.js';

const NEVER_DRAWN_IN = 'img,input,script,style,link,meta,noscript,template,br';

/** Looks at a tag's content as a reader would. That forces a layout, unless it is known that it `shows`. */
export function appearanceOf(content: Element, progress: Progress, ready?: string | null, shows?: boolean): Appearance {
  shows ||= (!ready || Boolean(content.querySelector(ready))) && !shownParts(content).next().done;
  return {
    shows,
    saidNoAd: content.matches(':has([data-ad-status=unfilled])') || progress.saidNoAd,
    mayStillDraw:
      [...content.querySelectorAll('img')].some(isAwaitedCreative) ||
      (!shows && (Boolean(progress.expectedDrawings) || isQueuedUnit(content, progress))),
  };
}

/** AdSense and GPT units only queue a command, for a library elsewhere on the page to draw in their empty box. */
function isQueuedUnit(content: Element, { ranInline, written, scripts, errors }: Progress): boolean {
  if (!ranInline || written || scripts.length || errors.length) return false;
  return [...content.querySelectorAll<HTMLElement>(`:not(${NEVER_DRAWN_IN},:has(:not(script)))`)].some(
    (box) => !INK.test(box.innerText),
  );
}

/** An image with no stated size has none until it arrives. A lazy library keeps its address in `data-src` till then. */
function isAwaitedCreative(image: HTMLImageElement): boolean {
  const isAwaited = !image.complete || (image.matches('[data-src]') && image.naturalWidth <= BEACON_SIZE);
  const isBeacon = parseInt(image.style.width || image.getAttribute('width')!) <= BEACON_SIZE;
  return isAwaited && !isBeacon && isVisible(image);
}

/** Whether there is anything in `content` that might show, were its slot not hidden. */
export const holdsAnything = (content: Element) =>
  Boolean(content.querySelector(':not(script)')) ||
  [...content.childNodes].some((node) => node instanceof Text && INK.test(node.data));
