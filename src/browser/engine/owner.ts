import { CONTENT } from '../lib/content.js';
import { sharedState } from '../lib/shared-state.js';
import type { RunningTag } from './tag.js';

/** Who owns the code that runs in one document. */
interface Ownership {
  /** By script, request or content. */
  owners: WeakMap<object, RunningTag>;
  hasReturned: WeakMap<Element, boolean>;
  acting?: RunningTag;
  assumed?: RunningTag;
}

const ownershipIn = (doc: Document) =>
  sharedState<Ownership>(doc, 'ownership', () => ({ owners: new WeakMap(), hasReturned: new WeakMap() }));

/** Makes `tag` the owner of a script or a request, with its handlers, or of content, with any script put in it. */
export function own(target: object, tag: RunningTag): void {
  ownershipIn(tag.document).owners.set(target, tag);
}

/** Its handlers have run. What follows them in the same task, such as the page's observers, is not the tag's. */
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
  // The listeners on a tag's content are the loader's own.
  return scriptOwner ?? (target?.localName === CONTENT ? undefined : owners.get(target));
}

/**
 * The tag for which parse time may be imitated. `document.currentScript` and `window.event` stay set through the
 * microtasks that follow, but those include the page's observers.
 */
export function certainOwner(doc: Document): RunningTag | undefined {
  const tag = currentOwner(doc);
  const { hasReturned, acting } = ownershipIn(doc);
  return hasReturned.get(doc.currentScript!) === false ? tag : acting;
}

/** WebKit runs microtasks in the middle of a write that ends a script, though the script that wrote goes on. */
export function noteStillRunning(doc: Document): void {
  ownershipIn(doc).hasReturned.delete(doc.currentScript!);
  currentOwner(doc);
}

export function likelyOwner(doc = document): RunningTag | undefined {
  return currentOwner(doc) ?? (doc.currentScript ? undefined : ownershipIn(doc).assumed);
}

/**
 * Credits `tag` with the writes that have no known owner, until the returned function is called.
 * It is a guess, so nothing is imitated for it.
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
    tag.document.defaultView?.reportError(error);
  }
  ownership.acting = outer;
}

/** Runs one of a tag's timers or listeners as that tag. */
export function callBack(tag: RunningTag, isTimer: boolean, callback: () => unknown): void {
  const leave = tag.schedule?.enterCallback(isTimer);
  actAs(tag, callback);
  leave?.();
}
