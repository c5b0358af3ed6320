import assert from 'node:assert/strict';
import { after, describe, it } from 'node:test';
import { reasonFor } from '../../../src/node/check/run/run.ts';
import { findBrowsers } from '../../../src/node/check/visit/browser.ts';
import { resultText } from '../../../src/node/try/output/text.ts';
import { tryPages } from '../../../src/node/try/try-pages.ts';
import { assertEachOnce } from '../check/checker.js';
import { adScript, from, served, slot, testSite } from '../check/site.js';

const page = (...lines) =>
  ['<!doctype html><title>Test</title><body><h1>Tides</h1>', ...lines, '<p>The end'].join('\n');
const ad = (host, zone = host) => `<div>${from(host, adScript(`zone=${zone}`))}</div>`;
/** With these between them, `migrate` does not take two files of one host for parts of one widget. */
const GAP = '<p>High water is at noon.</p><script>0</script>'.repeat(6);
const hostsOf = (tags) => tags.map(({ host }) => host);

describe('try', () => {
  const site = testSite();
  let browsers;
  after(() => browsers?.close());

  async function tryAll(...contents) {
    browsers ??= await findBrowsers();
    const options = { browsers, viewport: { width: 1000, height: 700 }, timeLimit: 60_000 };
    const targets = contents.map((content) => ({ url: site.serve(content) }));
    const result = await tryPages(targets, { optionsFor: () => options, explain: reasonFor });
    return { ...result, text: resultText({ ...result, command: String(result.flags) }) };
  }
  const own = (code) =>
    `<script src="${new URL(site.serve((request, response) => response.type('js').send(code))).pathname}"></script>`;

  it('defers plain tags in one round and with no flags, and requests each ad once', async () => {
    const hop = `document.write('<script src="{{ads}}/ad.js?zone=hop&r=' + Math.floor(Math.random() * 999) + '"><\\/script>')`;
    const font = '<link rel="stylesheet" href="{{fonts.example}}/style.css">';
    const html = page(ad('ads.example'), `<div>${from('hops.example', served(hop))}</div>`).replace('<body>', font);
    const { flags, rounds, pages, text } = await tryAll(html);
    assert.deepEqual([flags, rounds, pages[0].blocking], [[], 1, []], text);
    assert.deepEqual(pages[0].hosts, [
      { host: 'ads.example', before: 'script', after: null },
      { host: 'hops.example', before: 'script', after: null },
      { host: 'fonts.example', before: 'stylesheet', after: 'stylesheet' },
    ]);
    assert.match(
      text,
      /2 tags can be deferred[^]*First ad +\d+ ms +\d+ ms\n +If ads.example is dead +freezes +goes on/,
    );
    assertEachOnce(site.requests);
    assert.equal(site.requests.length, 6);
  });

  it('finds the tag at fault where the comparison blames none, and takes the others back', async () => {
    const rates = from('rates.example', served(`window['ra' + 'te'] = 7; document.write('Rates')`));
    const reader = own(`if (window.rate) document.write('<p>Rate</p>')`);
    const { flags, pages, text } = await tryAll(
      page(ad('one.example'), `<div>${rates}</div>`, ad('two.example'), reader),
    );
    assert.deepEqual(hostsOf(pages[0].deferred), ['one.example', 'two.example'], text);
    assert.deepEqual(pages[0].blocking, ['rates.example']);
    assert.deepEqual(flags.slice(-2), ['--exclude', 'rates.example']);
    assert.match(text, /line 3: .*rates.example.*\n +when it is deferred, .*lacks the text "Rate"/);
    assertEachOnce(site.requests);
  });

  it('gives flags that suit every page, and leaves one file of a host without its others', async () => {
    const kit = from('ads.example', served(`function badge() {}; document.write('Kit')`));
    const { flags, pages, text } = await tryAll(
      page(`<div>${kit}</div>${GAP}`, ad('ads.example', 'first')),
      page(`<div>${kit}</div>${GAP}`, ad('ads.example', 'second'), own('badge()')),
    );
    assert.match(flags.join(' '), /--leave ads.example\S*\/code.js$/, text);
    for (const { verdict, deferred, left } of pages) {
      assert.deepEqual(
        [verdict, deferred.map(({ line }) => line), left.map(({ line }) => line)],
        ['same', [3], [2]],
        text,
      );
      assert.match(left[0].reason, /`badge` is not defined/);
    }
  });

  it('proves that nothing can be deferred, or has nothing to prove', async () => {
    const kit = from('kit.example', served(`function badge() {}; document.write('Kit')`));
    const { flags, pages, text } = await tryAll(page(kit, own('badge()')), page());
    assert.deepEqual(flags, ['--exclude', 'kit.example'], text);
    assert.deepEqual(pages[0].blocking, ['kit.example']);
    assert.match(text, /none of its tags can be deferred[^]*it has no tag to defer[^]*nothing to migrate/);
  });

  it('defers the tag of an ad server that is on a subdomain, and leaves the site’s own code on another', async () => {
    const canonical = '<link rel="canonical" href="https://www.tides.example/"><body>';
    const { flags, pages, text } = await tryAll(
      page(
        from('static.tides.example', served('var menu') + served('var tabs').replace('>', ' async>')),
        ad('adserver.tides.example'),
      ).replace('<body>', canonical),
    );
    assert.deepEqual(
      [flags, pages[0].blocking],
      [['--trust', 'adserver.tides.example'], ['static.tides.example']],
      text,
    );
    assert.deepEqual(hostsOf(pages[0].left), ['static.tides.example']);
  });

  it('does not trust a host whose script has not loaded, since that proves nothing', async () => {
    const library = '<script src="{{down.example}}/absent.js"></script>';
    const html = page('<script>drawChart()</script>', ad('ads.example')).replace('<body>', `${library}<body>`);
    const { flags, pages, text } = await tryAll(html);
    assert.deepEqual(
      [flags, hostsOf(pages[0].deferred), pages[0].blocking],
      [[], ['ads.example'], ['down.example']],
      text,
    );
    assert.match(text, /a script from down.example did not load/);
  });

  it('misses no script of a tag that writes only an image', async () => {
    const image = `<script>document.write('<img src="{{ads.example}}/creative.svg" width="9" height="9">')</script>`;
    const { pages, text } = await tryAll(page(image));
    assert.deepEqual([hostsOf(pages[0].deferred), pages[0].warnings], [['ads.example'], []], text);
  });

  it('says why it cannot tell', async () => {
    const wall = site.serve('<h1>Cookies?</h1>');
    const restless = `<p id="draw"></p><script>new Worker(URL.createObjectURL(new Blob(['postMessage(Math.random())'])))
      .onmessage = ({ data }) => { draw.textContent = [...data.toFixed(9)].join(' ') }</script>`;
    const { flags, pages } = await tryAll(
      page(slot('Ad')),
      (request, response) => response.redirect(wall),
      (request, response) =>
        response.set('content-security-policy', 'script-src ads.example:*').send(site.fill(page(ad('ads.example')))),
      page(ad('other.example'), restless),
    );
    assert.equal(flags, null);
    const reasons = [
      /has slots already.*check/,
      /ends at .*--cookie/,
      /not let the loader run/,
      /differs from one visit/,
    ];
    for (const [index, reason] of reasons.entries()) assert.match(pages[index].reason, reason);
  });
});
