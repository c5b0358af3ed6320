import { pageSettings } from '../lib/page-settings.js';
import { listen } from '../lib/waiting.js';
import { own } from './owner.js';
import { watchResources } from './resources.js';
import { addressOf, isModule } from './script-kind.js';
import type { RunningTag } from './tag.js';

/** Makes `script` one of `tag`'s, and lends it the page's nonce. */
export function adopt(script: HTMLElement, tag: RunningTag): void {
  own(script, tag);
  const { nonce } = pageSettings();
  if (nonce) script.nonce = nonce;
}

/** Puts `content` into the page as `tag`'s, with any script that is put in it, however that was made. */
export function placeContent(content: HTMLElement, tag: RunningTag): void {
  tag.content = content;
  own(content, tag);
  watchResources(content, tag);
  tag.place(content);
}

/** A classic script's requests, timers and scripts are followed in their own right, so its own part ends as it runs. */
function noteRan(script: HTMLScriptElement, tag: RunningTag): void {
  const { progress } = tag;
  progress.answeredAt = performance.now();
  progress.ranInBackground ||= progress.errors.every(({ code }) => code === 'load-failed');
  // A module runs with no `currentScript`, so what it has started is unknown and it may draw at any time.
  if (!isModule(script)) tag.stopExpecting(script);
}

/** Follows a script that blocks nothing: an async, module or injected one. An inline one gives no sign of its end. */
export function trackInBackground(script: HTMLScriptElement, tag: RunningTag): Promise<void> | undefined {
  tag.expectDrawing(script);
  if (addressOf(script) === undefined) return undefined;
  listen(script, 'load', tag.signal, () => noteRan(script, tag));
  return tag.track(script).then(tag.schedule?.afterAsync);
}
