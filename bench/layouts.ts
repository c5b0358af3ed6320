import type { Ad } from '../demo/article/article-ads.js';
import { adBox, type Layout as BodyLayout, LAYOUTS } from '../demo/article/layouts.js';
import { scriptLiteral } from '../demo/script-literal.js';
import type { Choices } from '../demo/settings.js';
import { deferredInsertion, headInsertion } from '../src/node/server.js';

export interface Layout extends BodyLayout {
  /** The markup for a tag that stands in the head. */
  head(tag: string): string;
}

/** This listener comes before the footer's, so the tag of the head starts first. */
const onLoad = (code: string) => `<script>addEventListener('load', () => { ${code} });</script>`;

const none: Layout = { ...LAYOUTS.none, head: () => '' };

const inline: Layout = { ...LAYOUTS.inline, head: (tag) => tag };

const postscribe: Layout = {
  ...LAYOUTS.postscribe,
  head: (tag) => onLoad(`postscribe(document.head, ${scriptLiteral(tag)}, { releaseAsync: true });`),
};

const frames: Layout = {
  slot: (ad) => adBox(ad),
  head: (tag) =>
    onLoad(`const frame = Object.assign(document.createElement('iframe'), { hidden: true });
      document.body.appendChild(frame).contentDocument.write(${scriptLiteral(tag)});`),
  footer: (ads) =>
    onLoad(`for (const { name, width, height, tag } of ${scriptLiteral(ads)}) {
      const frame = Object.assign(document.createElement('iframe'), { width, height, style: 'display:block;border:0' });
      document.getElementById(name).append(frame);
      const inner = frame.contentDocument;
      inner.write('<!doctype html><body style="margin:0">');
      watchForAds(inner);
      inner.write(tag);
      inner.close();
    }`),
};

const deferredSlot: Layout = { ...LAYOUTS['deferred-slot'], head: (tag) => headInsertion(tag) };

const deferredWith = (choicesFor: (ad: Ad) => Partial<Choices>): Layout => ({
  ...deferredSlot,
  slot: (ad) => deferredSlot.slot({ ...ad, ...choicesFor(ad) }),
});

export const USUAL_LAYOUTS: Record<string, Layout> = {
  'no ads': none,
  inline,
  postscribe,
  frames,
  'deferred-slot': deferredSlot,
  'deferred-slot warm=fetch': deferredWith(() => ({ warm: 'fetch' })),
  'deferred-slot when=now': deferredWith(() => ({ when: 'now' })),
};

/** These differ from the usual ones only where connections and bandwidth cost something. */
export const PHONE_LAYOUTS: Record<string, Layout> = {
  ...USUAL_LAYOUTS,
  'deferred-slot when=now on the first slot': deferredWith(({ name }) => (name === 'slot-1' ? { when: 'now' } : {})),
  'deferred-slot warm=connect': deferredWith(() => ({ warm: 'connect' })),
};

/** With no reserved space, placeholder or fallback, so that only the cost of running a tag is left. */
export const BARE_LAYOUTS: Record<string, Layout> = {
  postscribe: { ...postscribe, slot: ({ name }) => `<div id="${name}"></div>` },
  'deferred-slot': { ...deferredSlot, slot: ({ tag, timeout }) => deferredInsertion(tag, { timeout }) },
};

const FAR_BELOW = '<div style="height:5000px"></div>';

/** The three ways in which a slot can wait for the reader: hidden, lazy with no box, and parked with a queued unit. */
const WAITING_SLOTS = [
  `<div hidden>${deferredInsertion('<b>An ad</b>')}</div>`,
  FAR_BELOW,
  deferredInsertion('<b>An ad</b>', { when: 'visible', layout: 'contents' }),
  deferredInsertion('<ins></ins><script>(window.units = []).push(1)</script>'),
].join('');

export const WITH_WAITING_SLOTS: Layout = {
  ...deferredSlot,
  footer: (ads) => WAITING_SLOTS + deferredSlot.footer!(ads),
};
