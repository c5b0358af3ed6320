import { eventOn, onAbort, type Signal, waitFor } from '../lib/waiting.js';
import { domParsed, isParsed } from './page-ready.js';

const TURBO_PREVIEW = 'data-turbo-preview';

const isPrerendered = () => Boolean((document as { prerendering?: boolean }).prerendering);

/** The parser is done with an element once anything stands after it. */
function isFollowed(node: Node | null): boolean {
  if (!node || node === document.body) return false;
  return Boolean(node.nextSibling) || isFollowed(node.parentNode);
}

/** Whether all the markup inside `element` has been parsed. */
export const isWhole = (element: Element) => isFollowed(element) || isParsed();

/** Waits until `test` holds. It is asked again after each of these `changes` to the page, and when that is parsed. */
function untilChanged(changes: MutationObserverInit, test: () => boolean, signal: Signal): Promise<void> {
  return waitFor(signal, (done, signal) => {
    const check = () => test() && done();
    const observer = new MutationObserver(check);
    observer.observe(document, { ...changes, subtree: true });
    onAbort(signal, () => observer.disconnect());
    if (!isParsed()) domParsed().then(check);
  });
}

/**
 * Waits while the page is prerendered or is Turbo's preview of the next one, and, with the loader in the head,
 * until the parser is past the slot's templates.
 */
export async function slotIsLive(slot: Element, signal: Signal): Promise<void> {
  const isRealPage = () => !slot.closest(`[${TURBO_PREVIEW}]`);
  while (isPrerendered()) await eventOn(document, 'prerenderingchange', signal);
  if (!isRealPage()) await untilChanged({ attributeFilter: [TURBO_PREVIEW] }, isRealPage, signal);
  if (!isWhole(slot)) await untilChanged({ childList: true }, () => isWhole(slot), signal);
}
