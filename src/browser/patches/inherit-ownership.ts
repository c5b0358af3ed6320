import { adopt, trackInBackground } from '../engine/adopt.js';
import { callBack, currentOwner } from '../engine/owner.js';
import { codeOfThrown } from '../engine/problem.js';
import { scriptKind } from '../engine/script-kind.js';
import type { RunningTag } from '../engine/tag.js';
import { onUncaught } from '../lib/uncaught-errors.js';
import { intercept } from './intercept.js';
import { noticeTimer, noticeUnownedScript } from './pending-work.js';

/**
 * Whether `changes` have made `script` fetch anything. A script starts once, as soon as it is in the page with an
 * address or with text, so an address that comes after both of the others is never requested.
 */
function hasStartedFetching(script: HTMLScriptElement, changes: MutationRecord[]): boolean {
  const isInsertion = ({ addedNodes }: MutationRecord) => [...addedNodes].some((node) => node.contains(script));
  const inserted = changes.findIndex(isInsertion);
  if ((inserted < 0 && !script.isConnected) || scriptKind(script) === 'inline') return false;
  const addressed = changes.findIndex(({ target, type }) => target === script && type === 'attributes');
  const filled = changes.findIndex(({ target, type }) => target === script && type === 'childList');
  const hasRunText = script.text !== '' && inserted >= 0 && addressed > inserted && addressed > filled;
  return !hasRunText;
}

/** Follows a script that `tag` has made, if the tag goes on to insert it, even only for a moment. */
function followIfInserted(script: HTMLScriptElement, tag: RunningTag): void {
  adopt(script, tag);
  const changes: MutationRecord[] = [];
  const observer = new window.MutationObserver((records) => changes.push(...records));
  observer.observe(tag.document, { childList: true, subtree: true });
  observer.observe(script, { childList: true, attributeFilter: ['src'] });
  queueMicrotask(() => {
    changes.push(...observer.takeRecords());
    observer.disconnect();
    if (hasStartedFetching(script, changes)) trackInBackground(script, tag);
  });
}

function inheritTimers(doc: Document, view: typeof window): void {
  intercept(view, 'setTimeout setInterval requestAnimationFrame', (schedule, args, name) => {
    const tag = currentOwner(doc);
    if (!tag) return schedule();

    const [handler, delay] = args;
    const ms = Number(delay) || 0;
    noticeTimer(tag, ms);
    args[0] = (...values: unknown[]) => {
      // Old tags pass a string of code, which the browser would evaluate under the same policy.
      const run = () => (typeof handler === 'function' ? handler.apply(view, values) : view.eval(String(handler)));
      callBack(tag, run, { isTimer: true });
      tag.progress.timerRanAt = performance.now();
      if (name === 'setInterval') noticeTimer(tag, ms);
    };
    return schedule();
  });
}

function inheritScripts(doc: Document, view: typeof window): void {
  intercept(doc, 'createElement', (create) => {
    const element = create() as Element;
    // Frameworks make elements by the thousand, so the owner is asked for only where it matters.
    if (element.localName !== 'script') return element;
    const tag = currentOwner(doc);
    if (tag) followIfInserted(element as HTMLScriptElement, tag);
    else noticeUnownedScript(element as HTMLScriptElement);
    return element;
  });

  intercept(view.Range.prototype, 'createContextualFragment', (create) => {
    const fragment = create() as DocumentFragment;
    const tag = currentOwner(doc);
    if (tag) for (const script of fragment.querySelectorAll('script')) followIfInserted(script, tag);
    return fragment;
  });
}

/** Makes the timers that a tag sets, the scripts that it makes and the errors that they throw its own. */
export function inheritOwnership(doc: Document, view: typeof window): void {
  inheritTimers(doc, view);
  inheritScripts(doc, view);
  onUncaught(view, ({ error, message }) =>
    currentOwner(doc)?.fail({ code: codeOfThrown(error), message }, doc.currentScript),
  );
}
