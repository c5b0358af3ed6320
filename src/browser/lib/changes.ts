import { pagePart } from './page.js';
import { onAbort, type Signal } from './waiting.js';

/** What can change for the whole page, so that its slots must look again. */
type Topic = 'consent' | 'media' | 'defaults';

const listenersByTopic = pagePart('changes', (): Record<Topic, Set<() => void>> => ({
  consent: new Set(),
  media: new Set(),
  defaults: new Set(),
}));

export function announce(topic: Topic): void {
  const listeners = listenersByTopic()[topic];
  // A listener may restart a slot, which removes some listeners and adds others. Neither kind is to hear of this change.
  for (const listener of [...listeners]) if (listeners.has(listener)) listener();
}

export function onChangeOf(topic: Topic, signal: Signal, listener: () => void): void {
  const listeners = listenersByTopic()[topic];
  listeners.add(listener);
  onAbort(signal, () => listeners.delete(listener));
}
