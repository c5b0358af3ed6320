import { adBox, type Layout, LAYOUTS } from '../demo/article/layouts.js';
import { scriptLiteral } from '../demo/script-literal.js';
import type { Choices } from '../demo/settings.js';
import { deferredInsertion } from '../src/node/server.js';

const { none, inline, postscribe, 'deferred-slot': deferredSlot } = LAYOUTS;

const frames: Layout = {
  slot: (ad) => adBox(ad),
  footer: (ads) => `<script>addEventListener('load', () => {
  for (const { name, width, height, tag } of ${scriptLiteral(ads)}) {
    const frame = Object.assign(document.createElement('iframe'), { width, height, style: 'display:block;border:0' });
    document.getElementById(name).append(frame);
    const inner = frame.contentDocument;
    inner.write('<!doctype html><body style="margin:0">');
    watchForAds(inner);
    inner.write(tag);
    inner.close();
  }
});</script>`,
};

const deferredWith = (choices: Partial<Choices>): Layout => ({
  ...deferredSlot,
  slot: (ad) => deferredSlot.slot({ ...ad, ...choices }),
});

export const EVERY_LAYOUT: Record<string, Layout> = {
  'no ads': none,
  inline,
  postscribe,
  frames,
  'deferred-slot': deferredSlot,
  'deferred-slot warm=fetch': deferredWith({ warm: 'fetch' }),
  'deferred-slot when=now': deferredWith({ when: 'now' }),
};

/** With no reserved space, placeholder or fallback, so that only the cost of running a tag is left. */
export const BARE_LAYOUTS: Record<string, Layout> = {
  postscribe: { ...postscribe, slot: ({ name }) => `<div id="${name}"></div>` },
  'deferred-slot': { ...deferredSlot, slot: ({ tag, timeout }) => deferredInsertion(tag, { timeout }) },
};
