import { CONTENT } from '../lib/content.js';
import { sharedState } from '../lib/shared-state.js';
import { reportUncaught } from '../lib/uncaught-errors.js';
import type { RunningTag } from './tag.js';

/** Who owns the code that runs in one document. */
interface Ownership {
  /** The tag that each script, request and content element belongs to. */
  owners: WeakMap<object, RunningTag>;
  /** For each script that has been seen running, whether its own code is over and only microtasks follow. */
  hasReturned: WeakMap<Element, boolean>;
  /** The tag whose callback `actAs` is running. */
  acting?: RunningTag;
  /** The tag that `assumeOwner` credits with writes of unknown origin. */
  assumed?: RunningTag;
}

const ownershipIn = (doc: Document) =>
  sharedState<Ownership>(doc, 'ownership', () => ({ owners: new WeakMap(), hasReturned: new WeakMap() }));

/**
 * Makes `tag` the owner of `target`. The handlers of a script or a request then run as the tag, and so does any script
 * that is put into a content element.
 */
export function own(target: object, tag: RunningTag): void {
  ownershipIn(tag.document).owners.set(target, tag);
}

/**
 * Ends a script's ownership once its handlers have run. Otherwise the page's observers, which run later in the same
 * task, would count as the tag's code.
 */
export function disown(script: Element): void {
  ownershipIn(script.ownerDocument).owners.delete(script);
}

export const ownerOf = (element: Element | null) =>
  element ? ownershipIn(element.ownerDocument).owners.get(element) : undefined;

/** The tag in whose content `element` stands. */
export const tagAround = (element: Element) => ownerOf(element.closest(CONTENT));

/** The tag whose code is running: one of its scripts, a callback run by `actAs`, or a script's load handler. */
export function currentOwner(doc = document): RunningTag | undefined {
  const { owners, hasReturned, acting } = ownershipIn(doc);
  const script = doc.currentScript;
  if (script && !hasReturned.has(script)) {
    hasReturned.set(script, false);
    queueMicrotask(() => hasReturned.set(script, true));
  }
  const scriptOwner = script ? (owners.get(script) ?? acting ?? tagAround(script)) : acting;
  const target = doc.defaultView?.event?.currentTarget as Element;
  // A tag owns its content element, but the listeners on that element are the loader's.
  return scriptOwner ?? (target?.localName === CONTENT ? undefined : owners.get(target));
}

/**
 * The running tag, where it is beyond doubt, so that it may be shown a page that is still being parsed.
 * `document.currentScript` and `window.event` stay set through the microtasks that follow a script, and those include
 * the page's own observers: https://html.spec.whatwg.org/multipage/webappapis.html#clean-up-after-running-script
 */
export function certainOwner(doc: Document): RunningTag | undefined {
  const tag = currentOwner(doc);
  const { hasReturned, acting } = ownershipIn(doc);
  return hasReturned.get(doc.currentScript!) === false ? tag : acting;
}

/**
 * Called after a write. If the text ends a script, WebKit runs microtasks in the middle of the write, and the script
 * that wrote would count as over. The standard runs them only when no code is running:
 * https://html.spec.whatwg.org/multipage/parsing.html#scriptEndTag
 */
export function noteStillRunning(doc: Document): void {
  ownershipIn(doc).hasReturned.delete(doc.currentScript!);
  currentOwner(doc);
}

/** The running tag, or else the one that is assumed for code that is in no script. */
export function likelyOwner(doc = document): RunningTag | undefined {
  return currentOwner(doc) ?? (doc.currentScript ? undefined : ownershipIn(doc).assumed);
}

/**
 * Credits `tag` with the writes that have no known owner, until the returned function is called.
 * That is only a guess, so such code is still shown the page as it really is.
 */
export function assumeOwner(tag: RunningTag): () => void {
  const ownership = ownershipIn(tag.document);
  const outer = ownership.assumed;
  ownership.assumed = tag;
  return () => {
    if (ownership.assumed === tag) ownership.assumed = outer;
  };
}

/** Runs `action` as `tag`. What it throws is reported while it is still known to be that tag's. */
export function actAs(tag: RunningTag, action: () => unknown): void {
  const ownership = ownershipIn(tag.document);
  const outer = ownership.acting;
  ownership.acting = tag;
  try {
    action();
  } catch (error) {
    reportUncaught(error, tag.document);
  }
  ownership.acting = outer;
}

/** Runs one of a tag's timers or listeners as that tag. */
export function callBack(tag: RunningTag, callback: () => unknown, { isTimer = false } = {}): void {
  const leave = tag.schedule?.enterCallback({ isTimer });
  actAs(tag, callback);
  leave?.();
}
