import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import express from 'express';
import { listen } from '../../demo/network/index.ts';
import { chromiumSession } from '../support/chromium-session.js';
import { CREATIVE, LOADER, raw, script, slot, write } from '../support/markup.js';

const tag = (name) => `${script(`var zone = '${name}'`)}<script src="/ads/${name}.js"></script>`;
const PAGE = `<!doctype html><body>
  ${slot('', raw(tag('any')))}
  ${slot('media="screen"', raw(tag('screen')))}
  ${slot('media="print"', raw(tag('print')))}
  ${slot('id=sized', raw(tag('wide'), 'size=728x90 media="(min-width: 1000px)"'), raw(tag('narrow'), 'size=320x50 media="(max-width: 999px)"'))}
  ${LOADER}`;

describe('printing', () => {
  const session = chromiumSession();

  it('requests nothing and keeps each ad, and a narrower window afterwards still changes the ad', async (context) => {
    const requests = [];
    const site = await listen(
      express()
        .use('/dist', express.static('dist'))
        .get('/ads/:name', (request, response) => {
          requests.push(request.params.name);
          response.set('cache-control', 'no-store').type('js').send(write(CREATIVE));
        })
        .get('/', (_, response) => response.send(PAGE)),
    );
    context.after(site.close);
    const page = await session.open('about:blank');
    await page.setViewport({ width: 1280, height: 800 });
    await page.goto(site.origin);
    await page.waitForFunction(() => window.DeferredSlots?.slots.filled().count === 3);
    const ads = await page.evaluateHandle(() => [...document.querySelectorAll('.creative')]);

    for (const landscape of [false, true]) await page.pdf({ format: 'A5', landscape });
    await page.waitForNetworkIdle({ idleTime: 200 });
    assert.deepEqual(requests.toSorted(), ['any.js', 'screen.js', 'wide.js']);
    assert.deepEqual(await ads.evaluate((all) => all.map(({ isConnected }) => isConnected)), [true, true, true]);
    assert.equal(await page.$eval('#sized', ({ offsetHeight }) => offsetHeight), 90);

    await page.setViewport({ width: 360, height: 800 });
    await page.waitForFunction(() => document.querySelector('#sized[state=filled]')?.offsetHeight === 50);
    assert.deepEqual(requests.slice(3), ['narrow.js']);
    assert.deepEqual(page.errors, []);
  });
});
