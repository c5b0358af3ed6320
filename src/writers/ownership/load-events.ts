import { nextTask } from '../../lib/next-task.js';
import type { Tag } from '../tag.js';
import { callBack } from './inherit-ownership.js';
import { intercept, interceptProperty } from './intercept.js';
import { currentOwner } from './owner.js';

type Listener = EventListenerOrEventListenerObject | null;
type Handler = EventListener | null;

interface Subscription {
  target: EventTarget;
  type: string;
  listener: Listener;
}

/** One tag's listeners for the events of page load, which the page has already had. */
class LoadEvents {
  subscriptions: Subscription[] = [];
  /** The values of `window.onload` and `document.onreadystatechange`, by event type. */
  readonly handlers = new Map<string, Handler>();
  readonly #tag: Tag;
  readonly #replayed = new Set<string>();

  constructor(tag: Tag) {
    this.#tag = tag;
  }

  add(subscription: Subscription): void {
    this.remove(subscription);
    this.subscriptions.push(subscription);
    // Inline, an async script would have been in time for the event.
    if (this.#replayed.has(subscription.type)) nextTask().then(() => this.#deliver(subscription));
  }

  remove({ target, type, listener }: Subscription): void {
    this.subscriptions = this.subscriptions.filter(
      (other) => other.target !== target || other.type !== type || other.listener !== listener,
    );
  }

  /** Delivers the event `type`, while the tag sees the document in `state`. */
  replay(type: string, state: DocumentReadyState): void {
    this.#tag.readyState = state;
    const due = this.subscriptions.filter((subscription) => subscription.type === type);
    if (type !== 'readystatechange') this.#replayed.add(type);
    // An event reaches the document before it bubbles to the window.
    for (const target of [document, window]) {
      for (const subscription of due) if (subscription.target === target) this.#deliver(subscription);
    }
    this.#tag.readyState = undefined;
  }

  #deliver(subscription: Subscription): void {
    const { target, type, listener } = subscription;
    if (!this.#tag.live || !this.subscriptions.includes(subscription)) return;
    const event = Object.defineProperties(new Event(type), { target: { value: document }, currentTarget: { value: target } });
    callBack(this.#tag, () => (typeof listener === 'function' ? listener.call(target, event) : listener?.handleEvent(event)));
  }
}

const byTag = new WeakMap<Tag, LoadEvents>();

export function loadEventsOf(tag: Tag): LoadEvents {
  if (!byTag.has(tag)) byTag.set(tag, new LoadEvents(tag));
  return byTag.get(tag)!;
}

/** The running tag's events, unless it is past its own parsing and the page's real ones are still to come. */
function callersEvents(): LoadEvents | undefined {
  const tag = currentOwner();
  return tag && (tag.readyState || document.readyState === 'complete') ? loadEventsOf(tag) : undefined;
}

/** Keeps a tag's listeners for `DOMContentLoaded`, `load` and `readystatechange`, to be replayed to it alone. */
export function captureLoadEvents(): void {
  for (const [target, ownType] of [[window, 'load'], [document, 'readystatechange']] as const) {
    for (const action of ['add', 'remove'] as const) {
      intercept(target, `${action}EventListener`, (proceed, ...args: [string, Listener]) => {
        const [type, listener] = args;
        const events = (type === ownType || type === 'DOMContentLoaded') && callersEvents();
        if (events) events[action]({ target, type, listener });
        if (!events || action === 'remove') proceed(...args);
      });
    }

    interceptProperty<Handler>(
      target,
      `on${ownType}`,
      // A tag that chains the previous handler must not get the page's, which has run already.
      (real) => (callersEvents() ? (callersEvents()?.handlers.get(ownType) ?? null) : real),
      (handler) => {
        const events = callersEvents();
        if (events && !events.handlers.has(ownType)) {
          events.add({ target, type: ownType, listener: (event) => events.handlers.get(ownType)?.call(target, event) });
        }
        return Boolean(events?.handlers.set(ownType, handler));
      },
    );
  }
}
