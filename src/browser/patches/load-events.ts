import { findSubscription, imitatedReadyState, subscribe, unsubscribe } from '../engine/load-events.js';
import { certainOwner, currentOwner } from '../engine/owner.js';
import type { Listener } from '../engine/page-load.js';
import type { RunningTag } from '../engine/tag.js';
import { intercept, interceptProperty } from './intercept.js';

/** Optimisers fake the property on the document itself. */
export const realReadyState = (doc: Document) => Reflect.get(window.Document.prototype, 'readyState', doc);

/** The running tag, unless it is past its own load and the page's real events are still to come. */
export function listeningTag(doc: Document): RunningTag | undefined {
  const tag = currentOwner(doc);
  if (tag?.seesRealLoad) return undefined;
  return imitatedReadyState(tag) || realReadyState(doc) === 'complete' ? tag : undefined;
}

function captureListeners(doc: Document, target: EventTarget, types: string[]): void {
  intercept<[string, Listener]>(target, 'addEventListener removeEventListener', (proceed, [type, listener], method) => {
    const tag = (types.includes(type) || type === 'DOMContentLoaded') && listeningTag(doc);
    const isAdded = method === 'addEventListener';
    if (tag) (isAdded ? subscribe : unsubscribe)(tag, { target, type, listener });
    // A listener that is removed may be the page's.
    if (!tag || !isAdded) proceed();
  });
  for (const type of types) captureProperty(doc, target, type);
}

function captureProperty(doc: Document, target: EventTarget, type: string): void {
  interceptProperty<Listener>(
    target,
    `on${type}`,
    (listener) => {
      const tag = listeningTag(doc);
      // A tag that chains the previous handler must not get the page's, which has run already.
      if (!tag) return listener;
      return findSubscription(tag, { target, type, listener, isProperty: true })?.listener ?? null;
    },
    (listener) => {
      const tag = listeningTag(doc);
      if (tag) subscribe(tag, { target, type, listener, isProperty: true });
      return tag;
    },
  );
}

/** Shows a tag's own code a document that is still loading, and keeps its listeners for the events of that. */
export function captureLoadEvents(doc: Document, view: Window): void {
  interceptProperty(doc, 'readyState', (real) => imitatedReadyState(certainOwner(doc)) ?? real);

  captureListeners(doc, view, ['load', 'pageshow']);
  captureListeners(doc, doc, ['readystatechange']);
}
