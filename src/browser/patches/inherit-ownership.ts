import { adopt, trackInBackground } from '../engine/adopt.js';
import { callBack, currentOwner } from '../engine/owner.js';
import { codeOfThrown } from '../engine/problem.js';
import { scriptKind } from '../engine/script-kind.js';
import type { RunningTag } from '../engine/tag.js';
import { intercept } from './intercept.js';

/** Follows a script that `tag` has made, if the tag goes on to insert it, even only for a moment. */
function followIfInserted(script: HTMLScriptElement, tag: RunningTag): void {
  adopt(script, tag);
  const changes: MutationRecord[] = [];
  const observer = new MutationObserver((records) => changes.push(...records));
  observer.observe(tag.document, { childList: true, subtree: true });
  queueMicrotask(() => {
    const removed = [...changes, ...observer.takeRecords()].flatMap(({ removedNodes }) => [...removedNodes]);
    observer.disconnect();
    const wasInserted = script.isConnected || removed.some((node) => node.contains(script));
    if (wasInserted && scriptKind(script) !== 'inline') trackInBackground(script, tag);
  });
}

/** Makes the timers that a tag sets, the scripts that it makes and the errors that they throw its own. */
export function inheritOwnership(doc: Document, view: typeof window): void {
  intercept(view, 'setTimeout setInterval requestAnimationFrame', (schedule, args) => {
    const tag = currentOwner(doc);
    const [handler] = args;
    if (tag) {
      args[0] = (...values: unknown[]) =>
        // Old tags pass a string of code, which the browser would evaluate under the same policy.
        callBack(tag, true, () =>
          typeof handler === 'function' ? handler.apply(view, values) : view.eval(String(handler)),
        );
    }
    return schedule();
  });

  function noteMade(create: () => unknown): unknown {
    const made = create() as HTMLScriptElement;
    const tag = currentOwner(doc);
    if (!tag) return made;

    const scripts = made.localName === 'script' ? [made] : made.querySelectorAll('script');
    for (const script of scripts) followIfInserted(script, tag);
    return made;
  }
  intercept(doc, 'createElement', noteMade);
  intercept(view.Range.prototype, 'createContextualFragment', noteMade);

  view.addEventListener('error', ({ error, message }) =>
    currentOwner(doc)?.fail({ code: codeOfThrown(error), message }, doc.currentScript),
  );
}
