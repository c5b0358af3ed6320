import { listen, type Signal } from './waiting.js';

/** What can change for the whole page, and make its slots run again. */
type Topic = 'consent' | 'media';

const changes = new EventTarget();

export const announce = (topic: Topic) => changes.dispatchEvent(new Event(topic));

export function onChangeOf(topic: Topic, signal: Signal, listener: () => void): void {
  listen(changes, topic, signal, listener);
}
