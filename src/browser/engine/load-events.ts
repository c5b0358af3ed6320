import { sharedState } from '../lib/shared-state.js';
import { callBack } from './owner.js';
import type { Subscription } from './page-load.js';
import type { RunningTag } from './tag.js';

/** The parser-blocking scripts of all tags in one document. */
interface ParserScripts {
  running: number;
  /** Makes the patches that only those scripts need, and returns the function that removes them. */
  patch?(): () => void;
  unpatch?(): void;
}

export const parserScriptsOf = (doc: Document) =>
  sharedState<ParserScripts>(doc, 'parser-scripts', () => ({ running: 0 }));

export const isInParserScript = (tag: RunningTag) => tag.load.scriptDepth > 0;

/** Until the returned function is called, a script that blocks the parser is running. */
export function enterParserScript(tag: RunningTag): () => void {
  const scripts = parserScriptsOf(tag.document);
  if (!scripts.running) scripts.unpatch = scripts.patch?.();
  scripts.running++;
  tag.load.scriptDepth++;
  return () => {
    tag.load.scriptDepth--;
    scripts.running--;
    if (!scripts.running) scripts.unpatch?.();
  };
}

export function imitatedReadyState(tag: RunningTag | undefined): DocumentReadyState | undefined {
  if (!tag || tag.signal.aborted) return undefined;
  return isInParserScript(tag) ? 'loading' : tag.load.state;
}

export const subscriptionsOf = (tag: RunningTag) => [...tag.load.subscriptions];

export function findSubscription(tag: RunningTag, { target, type, listener, isProperty }: Subscription) {
  return subscriptionsOf(tag).find((other) => {
    const isSame = isProperty ? other.isProperty : other.listener === listener;
    return isSame && other.target === target && other.type === type;
  });
}

export function unsubscribe(tag: RunningTag, subscription: Subscription): void {
  tag.load.subscriptions.delete(findSubscription(tag, subscription)!);
}

export function subscribe(tag: RunningTag, subscription: Subscription): void {
  unsubscribe(tag, subscription);
  tag.load.subscriptions.add(subscription);
  tag.load.onLateListener?.();
}

/** Delivers the event `type` to `tag` alone. */
export function replay(tag: RunningTag, type: string): void {
  const { subscriptions } = tag.load;
  // An event reaches the document before it bubbles to the window.
  for (const target of [tag.document, tag.document.defaultView]) {
    for (const subscription of subscriptionsOf(tag)) {
      const isDue = subscription.target === target && subscription.type === type && subscriptions.has(subscription);
      if (!isDue || tag.signal.aborted) continue;
      if (type !== 'readystatechange') subscriptions.delete(subscription);
      const { listener } = subscription;
      const event = type === 'pageshow' ? new PageTransitionEvent(type) : new Event(type);
      Object.defineProperty(event, 'target', { value: tag.document });
      callBack(tag, () =>
        typeof listener === 'function' ? listener.call(target, event) : listener?.handleEvent(event),
      );
    }
  }
}

export function changeReadyState(tag: RunningTag, state: DocumentReadyState): void {
  tag.load.state = state;
  replay(tag, 'readystatechange');
}

/** Ends the imitation. `onLateListener` is told of each listener that is added after that. */
export function endPageLoad(tag: RunningTag, onLateListener: () => void): void {
  tag.load.state = undefined;
  tag.load.onLateListener = onLateListener;
}
