// Runs a tag's scripts for whichever writer parses it: as that tag, and with parse time imitated.

import { onAbort, span } from '../lib/waiting.js';
import { adopt } from './adopt.js';
import { enterParserScript } from './load-events.js';
import { actAs, assumeOwner, disown } from './owner.js';
import type { Turn } from './schedule.js';
import { addressOf, hasClassicType, scriptKind } from './script-kind.js';
import type { RunningTag } from './tag.js';

/** Optimisers and consent managers disable a script with a type such as `text/plain` or `rocketlazyloadscript`. */
const DISABLING_TYPE = /plain|script|lazy/;

/** A script that is moved to another document before its answer comes is never run. */
export const cancelScript = (script: Element) => new window.Document().adoptNode(script);

/** Makes a parsed script the tag's own, and counts an external one against the limit. */
export function adoptParsed(script: HTMLScriptElement, tag: RunningTag): void {
  const { type } = script;
  adopt(script, tag);
  if (addressOf(script)) tag.countScript();
  if (!hasClassicType(script) && DISABLING_TYPE.test(type)) {
    tag.warn(
      'script-disabled',
      `a script with type="${type}" is not run. If an optimiser or a consent manager has changed its type, exclude this tag there.`,
    );
  }
}

/** Calls `insert`, which runs the inline `code` before it returns. */
export function runInline(tag: RunningTag, turn: Turn, code: string, insert: () => void): void {
  const leave = enterParserScript(tag);
  tag.progress.ranInline = true;
  turn.noteInline(code);
  actAs(tag, insert);
  leave();
}

/** Calls `insert` in the tag's turn, and resolves when `script` has run or failed. */
export async function runExternal(
  tag: RunningTag,
  turn: Turn,
  script: HTMLScriptElement,
  insert: () => void,
): Promise<void> {
  const { signal } = tag;
  const ended = tag.track(script);
  await turn.beforeExternal(script, ended);
  if (signal.aborted) return;

  insert();
  // Inline too, a script whose parent has left the page does not run.
  if (!script.isConnected) return;
  const running = span(signal);
  if (scriptKind(script) !== 'deferred') onAbort(running, enterParserScript(tag));
  // In a shadow tree `document.currentScript` is null.
  if (script.getRootNode() !== tag.document) onAbort(running, assumeOwner(tag));
  onAbort(running, () => {
    if (signal.aborted) cancelScript(script);
  });
  await ended;
  disown(script);
  running.end();
}
