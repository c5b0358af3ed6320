import { listen } from '../lib/waiting.js';
import type { RunningTag } from './tag.js';

export const SHEETS = 'style,[rel~=stylesheet][href]:not([href=""],[disabled],[rel~=alternate])';
export const FRAMES = 'iframe[src*="."]:not([loading=lazy])';

const settled = new WeakSet<EventTarget>();

/** Notes which of the style sheets and frames in `content` have loaded or failed. */
export function watchResources(content: Element, { signal }: RunningTag): void {
  listen(content, 'load error', signal, ({ target }) => settled.add(target!), true);
}

function isFetching({ localName, media = '', textContent }: HTMLLinkElement): boolean {
  return matchMedia(media).matches && (localName !== 'style' || /@import/.test(textContent));
}

/** Those of the tag's `SHEETS` or `FRAMES` that a page would still wait for. */
export const pendingResources = ({ content }: RunningTag, selector: string) =>
  [...(content?.querySelectorAll<HTMLLinkElement>(selector) ?? [])].filter(
    (element) => !settled.has(element) && isFetching(element),
  );

export function giveUpSheets(tag: RunningTag): void {
  for (const sheet of pendingResources(tag, SHEETS)) settled.add(sheet);
}
