import { actAs, disown, own, ownerOf } from '../engine/owner.js';
import { addressOf, scriptKind } from '../engine/script-kind.js';
import type { RunningTag } from '../engine/tag.js';
import { listen } from '../lib/waiting.js';
import { callHook } from './hooks.js';
import type { FullOptions } from './options.js';

export const canRun = (node: Node) => node.isConnected && node.ownerDocument!.defaultView !== null;

export const isFetched = (script: Element) => addressOf(script) !== undefined && scriptKind(script) !== 'inline';

/** Calls `onEnd` when `script` has run or failed, between the hooks that postscribe calls for that. */
export function followScript(
  script: HTMLScriptElement,
  tag: RunningTag,
  options: FullOptions,
  onEnd?: () => void,
): void {
  listen(script, 'load error', tag.signal, ({ type }) => {
    // The hooks are the caller's code. During the event of a script that the tag owns, they would count as the tag's.
    disown(script);
    if (type === 'error') callHook(() => options.error({ msg: `remote script failed ${addressOf(script)}` }));
    onEnd?.();
    callHook(() => options.afterAsync());
  });
}

/** Runs `action` as `tag`, even if the script that has called for it is another tag's. */
export function runAs(tag: RunningTag, action: () => unknown): void {
  const caller = tag.document.currentScript;
  const callersTag = ownerOf(caller);
  if (callersTag) own(caller!, tag);
  actAs(tag, action);
  if (callersTag) own(caller!, callersTag);
}
