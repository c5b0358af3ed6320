import { ownerOf } from '../engine/owner.js';
import { hasClassicType, isModule, scriptKind } from '../engine/script-kind.js';

/** No browser runs a script of this type, and routers pass over one that is not JavaScript. */
const SPENT_TYPE = 'deferred-slot/spent';

/**
 * Keeps the scripts in a tag's `content` from ever running again. A router such as Astro's runs a fresh copy of each
 * script that it finds after a navigation, and one that restores a snapshot of the page does the same.
 * A script that has started is not affected, since a browser reads its type only once.
 */
export function markScriptsSpent(content: Element): void {
  const loadState = ownerOf(content)?.load.state;
  const hasDeferredLeft = loadState === 'loading' || loadState === 'interactive';
  for (const script of content.querySelectorAll('script')) {
    const isCode = (hasClassicType(script) || isModule(script)) && (script.src || script.firstChild);
    if (isCode && !(hasDeferredLeft && scriptKind(script) === 'deferred')) script.setAttribute('type', SPENT_TYPE);
  }
}

/** Does the same for each script in `content` once it has run, since a deferred or async one may run after its slot's outcome. */
export function markScriptsAsTheyRun(content: Element): void {
  function onLoad({ target }: Event): void {
    if (target instanceof HTMLScriptElement) target.setAttribute('type', SPENT_TYPE);
  }
  content.addEventListener('load', onLoad, { capture: true });
}
