import { isModule, scriptKind } from '../script-kind.js';
import type { Tag } from '../tag.js';
import { showGlobals } from '../turns/globals.js';
import { intercept } from './intercept.js';
import { actAs, currentOwner, own } from './owner.js';

/** Runs one of a tag's callbacks as that tag, with its own globals. */
export function callBack(tag: Tag, callback: () => unknown): void {
  const restoreGlobals = showGlobals(tag.globals, [...tag.globals.keys()]);
  actAs(tag, () => {
    try {
      callback();
    } catch (error) {
      // Reported from here, the error is still known to be this tag's.
      reportError(error);
    }
  });
  restoreGlobals();
}

/** Makes the timers that a tag sets, the scripts that it injects and the errors that they throw its own. */
export function inheritOwnership(): void {
  for (const name of ['setTimeout', 'setInterval', 'requestAnimationFrame']) {
    intercept(window, name, (schedule, ...args: unknown[]) => {
      const tag = currentOwner();
      const [handler] = args;
      if (tag) {
        args[0] = (...values: unknown[]) =>
          // Old tags pass a string of code, which the browser would evaluate under the same policy.
          callBack(tag, () => (typeof handler === 'function' ? handler.apply(window, values) : window.eval(`${handler}`)));
      }
      return schedule(...args);
    });
  }

  intercept(document, 'createElement', (create, ...args: unknown[]) => {
    const element = create(...args);
    const tag = currentOwner();
    if (tag && element instanceof HTMLScriptElement) adoptScript(element, tag);
    return element;
  });

  addEventListener('error', (event) => {
    const tag = event.target === window ? currentOwner() : undefined;
    if (tag?.catchError?.(event)) {
      event.preventDefault();
      event.stopImmediatePropagation();
    } else {
      tag?.fail(event.message, document.currentScript);
    }
  }, true);
}

function adoptScript(script: HTMLScriptElement, tag: Tag): void {
  own(script, tag);
  if (tag.nonce) script.nonce = tag.nonce;
  // By then the tag has given the script its address and inserted it.
  queueMicrotask(() => {
    const runsLater = isModule(script) || (script.src && scriptKind(script) !== 'ignored');
    if (runsLater && script.isConnected) tag.trackInBackground(script);
  });
}
