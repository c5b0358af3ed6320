// jQuery remembers that the page is ready, and binds one native listener for all its handlers of `load`.
// No patch to the DOM reaches either, so a tag's handlers are taken from jQuery itself.

import { subscribe } from '../engine/load-events.js';
import { sharedState } from '../lib/shared-state.js';
import { intercept } from './intercept.js';
import { listeningTag } from './load-events.js';

type Handler = (this: unknown, argument: unknown) => unknown;

interface JQuery {
  isReady: boolean;
  fn?: { jquery?: string };
  event: { fix(event: Event): object };
}

const LOAD = /(?<!\S)load\b\S*/;

function bridge(jQuery: JQuery): true {
  intercept<[Handler]>(jQuery.fn!, 'ready', (ready, [handler], _name, collection) => {
    const tag = listeningTag(document);
    if (!tag || !jQuery.isReady) return ready();
    subscribe(tag, { target: document, type: 'DOMContentLoaded', listener: () => handler.call(document, jQuery) });
    return collection;
  });

  intercept<[unknown, string, Handler, unknown]>(jQuery.event, 'add', (add, args) => {
    const [target, types, handler, data] = args;
    const tag = target === window && LOAD.test(types) && listeningTag(document);
    if (tag) {
      const listener = (event: Event) => handler.call(window, Object.assign(jQuery.event.fix(event), { data }));
      subscribe(tag, { target: window, type: 'load', listener });
      args[1] = types.replace(LOAD, '');
    }
    return add();
  });
  return true;
}

function isJQuery(value: unknown): value is JQuery {
  const jQuery = value as JQuery;
  try {
    return typeof value === 'function' && Boolean(jQuery.fn?.jquery && jQuery.event);
  } catch {
    // It is a proxy that refuses to be read.
    return false;
  }
}

/** If `value` is a copy of jQuery, makes its `ready` and `load` follow the tag that uses them. */
export function bridgeJQuery(value: unknown): void {
  if (isJQuery(value)) sharedState(value, 'bridged', () => bridge(value));
}
