export type Listener = EventListenerOrEventListenerObject | null;

export interface Subscription {
  target: EventTarget;
  type: string;
  listener: Listener;
  /** It was assigned to a property such as `window.onload`. */
  isProperty?: boolean;
}

/** The page load that is imitated for one tag, since the page has already had its own. Only `load-events` changes it. */
export interface PageLoad {
  subscriptions: Set<Subscription>;
  /** What `document.readyState` says to the tag. It is left to the page once the tag has had its `load`. */
  state?: DocumentReadyState;
  /** How many of the tag's parser-blocking scripts are running, one inside another. */
  scriptDepth: number;
  onLateListener?(): void;
}
