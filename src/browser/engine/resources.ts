// The style sheets and frames in a tag's content, as far as a page would wait for them.

import { listen } from '../lib/waiting.js';
import type { RunningTag } from './tag.js';

export const SHEETS = 'style,link[rel~=stylesheet i][href]:not([href=""],[disabled],[rel~=alternate i])';
export const FRAMES =
  'iframe:is([srcdoc],[src]:not([src=""],[src^="about:" i],[src^="javascript:" i])):not([loading=lazy i])';

/** Notes which of the style sheets and frames in `content` have loaded or failed. */
export function watchResources(content: Element, { signal, settledResources }: RunningTag): void {
  listen(content, 'load error', signal, ({ target }) => settledResources.add(target!), { capture: true });
}

function isFetching({ localName, media = '', type = '', textContent }: HTMLLinkElement): boolean {
  const applies = /^(text\/css|$)/i.test(type) && (!media || matchMedia(media).matches);
  return applies && (localName !== 'style' || /@import/i.test(textContent));
}

/** Those of the tag's `SHEETS` or `FRAMES` that a page would still wait for. */
export const pendingResources = ({ content, settledResources }: RunningTag, selector: string) =>
  [...(content?.querySelectorAll<HTMLLinkElement>(selector) ?? [])].filter(
    (element) => !settledResources.has(element) && isFetching(element),
  );

export function giveUpSheets(tag: RunningTag): void {
  for (const sheet of pendingResources(tag, SHEETS)) tag.settledResources.add(sheet);
}
