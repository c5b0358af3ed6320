import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import express from 'express';
import { listen } from '../../demo/network/index.ts';
import { deferredInsertion } from '../../src/node/server.ts';
import { chromiumSession } from '../support/chromium-session.js';

const PHONE = '(max-width: 599px)';
const DESKTOP = '(min-width: 600px)';
const FULL = 'as wide as the page';
const tag = (attributes) => ({ html: 'Ad', ...attributes });

/** The tags, the options, the parent's class, and the slot's width and height on a phone and on a desktop. */
const CASES = {
  'a wide size': ['Ad', { size: '728x90' }, '', [FULL, 90], [FULL, 90]],
  'a wide size in a float': ['Ad', { size: '728x90' }, 'float', [FULL, 90], [728, 90]],
  'a rare size in a float': ['Ad', { size: '222x111', placeholder: 'Advertisement' }, 'float', [222, 111], [222, 111]],
  'a fitted size': ['Ad', { size: '728x90', fit: 'contain' }, '', [FULL, 90], [728, 90]],
  'an isolated tag': [tag({ isolate: 'frame' }), { size: '300x250' }, 'float', [300, 250], [300, 250]],
  'media on the slot': ['Ad', { size: '300x250', media: DESKTOP }, '', [FULL, 0], [FULL, 250]],
  'a size for each screen': [
    [tag({ size: '320x50', media: PHONE }), tag({ size: '728x90', media: DESKTOP }), tag({ size: '300x600' })],
    {},
    'float',
    [320, 50],
    [728, 90],
  ],
  'a tag with no size first': [[tag({ media: PHONE }), tag({ size: '300x250' })], {}, '', [FULL, 0], [FULL, 250]],
  'no box': ['Ad', { layout: 'contents', placeholder: 'Soon' }, 'row', [0, 0], [0, 0]],
  'no box in a sentence': ['Ad', { layout: 'contents' }, '', [0, 0], [0, 0]],
  'a size that overrules no box': [
    tag({ size: '728x90', media: DESKTOP }),
    { layout: 'contents' },
    '',
    [0, 0],
    [FULL, 90],
  ],
};

function pageOf({ nonce, hasStylesheet }) {
  const sections = Object.values(CASES).map(([tags, options, parent]) => {
    const slot = deferredInsertion(tags, { ...options, nonce, when: 'manual' });
    return `<section><div class="${parent}"><i>A</i>${slot}<i>B</i></div></section>`;
  });
  return `<!doctype html>${hasStylesheet ? '<link rel="stylesheet" href="/deferred-slot.css">' : ''}
    <style nonce="n0">body { margin: 0 } section { clear: both } .float { float: left } .row { display: flex; gap: 9px }</style>
    ${sections.join('')}`;
}

const measure = (page) =>
  page.evaluate(() => {
    const boxes = (selector) =>
      [...document.querySelectorAll(selector)].map((one) => one.getBoundingClientRect().toJSON());
    const others = boxes('i, [slot=placeholder]').map(({ x, y }) => [x, y]);
    return { slots: boxes('deferred-slot'), others, width: document.documentElement.scrollWidth };
  });

async function addLoader(page, nonce) {
  await page.evaluate(async (value) => {
    document.body.append(Object.assign(document.createElement('script'), { src: '/deferred-slot.js', nonce: value }));
    await customElements.whenDefined('deferred-slot');
    await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
  }, nonce ?? '');
}

describe('the box that the helper reserves', () => {
  const session = chromiumSession();

  for (const nonce of [undefined, 'n0']) {
    for (const hasStylesheet of [false, true]) {
      const conditions = `${nonce ? 'under a' : 'with no'} nonce policy, ${hasStylesheet ? 'with' : 'without'} the stylesheet`;
      it(`is the loader’s, ${conditions}`, async (context) => {
        const app = express()
          .use(express.static('dist'))
          .get('/', (request, response) => {
            if (nonce) response.set('content-security-policy', `script-src 'nonce-n0'; style-src 'self' 'nonce-n0'`);
            response.send(pageOf({ nonce, hasStylesheet }));
          });
        const site = await listen(app);
        context.after(site.close);

        for (const [column, width] of [360, 1200].entries()) {
          const page = await session.open(site.origin);
          await page.setViewport({ width, height: 3000 });
          const early = await measure(page);
          const names = Object.keys(CASES);
          assert.deepEqual(
            early.slots.map((box, index) => [names[index], box.width, box.height]),
            names.map((name) => [name, ...CASES[name][3 + column].map((length) => (length === FULL ? width : length))]),
          );
          assert.equal(early.width, width);
          await addLoader(page, nonce);
          assert.deepEqual(await measure(page), early);
          assert.deepEqual(page.errors, []);
          await page.close();
        }
      });
    }
  }
});
