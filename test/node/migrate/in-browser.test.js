import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import express from 'express';
import { listen } from '../../../demo/network/index.ts';
import { chromiumSession } from '../../support/chromium-session.js';
import { from, inline, migrate, page, STORY, writing } from './pages.js';

const AD_FILES = {
  'show.js': `document.write('<div style="width:300px;height:250px">' + ad_zone + '</div>')`,
  'float.js': writing('<div style="float:left;width:80px;height:80px">floats</div>'),
  'word.js': writing('<b>a word</b>'),
  'counter.js': `var Counter = { start: function (id) { document.write('visit ' + id) } }`,
  'zone-settings.js': 'ad_zone = "from a file"',
  'spcjs.php': 'function OA_show(zone) { document.write("<p>zone " + zone + "</p>") }',
  'adstream_mjx.ads': 'function OAS_RICH(place) { document.write("<p>place " + place + "</p>") }',
  'service.js': `var zones = {}; function Zk_add(id) { zones[id] = 'zone ' + id } function Zk_fill(id) { document.write('<p>' + zones[id] + '</p>') }`,
  'methods.js': `kit.place = function (id) { document.write('<p>place ' + id + '</p>') }`,
  'tile.js': 'document.write("<p>tile " + document.currentScript.src.split("?")[1] + "</p>")',
};
/** These answer late, so that whatever needs them would fail if it did not wait. */
const SLOW_FILES = /service|methods|settings|spcjs|adstream|counter/;

const sized = (zone) => inline(`ad_zone = "${zone}"; ad_width = 300; ad_height = 250`);
const tile = (ads) => inline(`window.tile = (window.tile || 0) + 1; ${writing(from(`${ads}/tile.js?' + tile + '`))}`);
const BODIES = {
  'set-ups with a line break before their scripts': (ads) =>
    ['top', 'side'].map((zone) => `${sized(zone)}<br>${from(`${ads}/show.js`)}`).join(STORY),
  'a float and a word in a sentence': (ads) =>
    `${from(`${ads}/float.js`)}<p>It has ${from(`${ads}/word.js`)} in it.</p>`,
  'a call in a link': (ads) => `${from(`${ads}/counter.js`)}<a href="/">${inline('Counter.start(7)')}</a>`,
  'a settings file further up': (ads) => from(`${ads}/zone-settings.js`) + STORY + from(`${ads}/show.js`),
  'zones of one call': (ads) => from(`${ads}/spcjs.php`) + [1, 2].map((zone) => inline(`OA_show(${zone})`)).join(STORY),
  'calls through the page’s function': (ads) =>
    inline('function OAS_AD(place) { OAS_RICH(place) }') +
    from(`${ads}/adstream_mjx.ads`) +
    STORY +
    inline('OAS_AD("Top")'),
  'a function that comes with its first call': (ads) =>
    inline(`function put(n) { ${writing(from(`${ads}/tile.js?' + n + '`))} } put(1)`) + STORY + inline('put(2)'),
  'a line break after an ad of known size': (ads) => `${sized('top')}${from(`${ads}/word.js`)}<br>below`,
  'a method that the library adds to the page’s object': (ads) =>
    inline('kit = {}') + STORY + from(`${ads}/methods.js`) + STORY + inline('kit.place(1)'),
  'a library and its set-up in the head': (ads) => ({
    head: from(`${ads}/service.js`) + inline('Zk_add(1); Zk_add(2)'),
    body: inline('Zk_fill(1)') + STORY + inline('Zk_fill(2)'),
  }),
  'a counter that tags share': (ads) => [tile(ads), tile(ads), tile(ads)].join(STORY),
};

/** Each text that shows, with its place. */
function placedTexts() {
  const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  const texts = [];
  while (walker.nextNode()) {
    const range = new Range();
    range.selectNode(walker.currentNode);
    const { left, top, width } = range.getBoundingClientRect();
    if (width) texts.push(`${walker.currentNode.data} at ${Math.round(left)}, ${Math.round(top)}`);
  }
  return texts;
}

describe('a migrated page shows the same in the same places, with', () => {
  const session = chromiumSession();

  async function visit(url) {
    const tab = await session.open(url);
    await tab.evaluate(async () => {
      if (document.querySelector('deferred-slot')) await customElements.whenDefined('deferred-slot');
      const slots = [...document.querySelectorAll('deferred-slot')];
      await Promise.all(slots.map((slot) => slot.settled));
    });
    const shown = { texts: await tab.evaluate(placedTexts), errors: tab.errors };
    await tab.close();
    return shown;
  }

  for (const [name, bodyFor] of Object.entries(BODIES)) {
    it(name, async (context) => {
      const ads = await listen(
        express().get('/:file', ({ params: { file } }, response) => {
          setTimeout(() => response.type('js').send(AD_FILES[file]), SLOW_FILES.test(file) ? 100 : 0);
        }),
      );
      const parts = bodyFor(ads.origin);
      const source = page(`${parts.body ?? parts}<p>The end</p>`, parts.head);
      const { html, findings } = migrate(source, { trust: /library/.test(name) ? ['127.0.0.1'] : [] });
      const site = await listen(
        express()
          .get('/before', (_, response) => response.send(source))
          .get('/after', (_, response) => response.send(html))
          .use(express.static('dist')),
      );
      context.after(() => Promise.all([ads.close(), site.close()]));

      assert.deepEqual(
        findings.filter(({ wrapped }) => !wrapped),
        [],
      );
      const before = await visit(`${site.origin}/before`);
      assert.deepEqual([before.errors, before.texts.length > 1], [[], true]);
      assert.deepEqual(await visit(`${site.origin}/after`), before);
    });
  }
});
