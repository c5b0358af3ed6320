import { hasClassicType } from '../engine/script-kind.js';
import { childrenNamed } from '../lib/children-named.js';
import { CONTENT } from '../lib/content.js';
import { pagePart } from '../lib/page.js';
import { connectedSlots } from './connected-slots.js';

/** No browser runs a script of this type, and routers pass over one that is not JavaScript. */
const SPENT_TYPE = 'deferred-slot/spent';

/** The events by which routers say that they are about to keep a copy of the page. */
const BEFORE_SNAPSHOT = ['turbo:before-cache', 'htmx:beforeHistorySave'];

const loadedScripts = pagePart('loaded-scripts', () => new WeakSet<EventTarget>());

/** Notes each external script in a tag's `content` once it has run. */
export function noteScriptsAsTheyRun(content: Element): void {
  content.addEventListener('load', ({ target }) => loadedScripts().add(target!), { capture: true });
}

/** An inline classic script runs as it enters the tree. Any other may stand there while it waits to run. */
function hasRun(script: HTMLScriptElement): boolean {
  if (script.hasAttribute('src')) return loadedScripts().has(script);
  return hasClassicType(script) && script.hasChildNodes();
}

/**
 * Keeps a router from running the scripts in `slot` again, as routers do with a fresh copy of each script that they find.
 * It is called only when one is about to act, since a tag may look for its own script by its type.
 */
export function markScriptsSpent(slot: Element): void {
  for (const content of childrenNamed(slot, CONTENT)) {
    for (const script of content.querySelectorAll('script')) {
      if (hasRun(script)) script.setAttribute('type', SPENT_TYPE);
      // A script that has yet to run needs its type. Astro's router passes over one that has this attribute.
      else script.setAttribute('data-astro-exec', '');
    }
  }
}

export function markScriptsBeforeSnapshots(): void {
  for (const type of BEFORE_SNAPSHOT) {
    document.addEventListener(type, () => connectedSlots().forEach(markScriptsSpent));
  }
}
