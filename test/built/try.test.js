import assert from 'node:assert/strict';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { pathToFileURL } from 'node:url';
import puppeteer from 'puppeteer-core';
import { chromiumOptions } from '../../scripts/browsers.js';
import { assertEachOnce } from '../node/check/checker.js';
import { from, served, testSite } from '../node/check/site.js';
import { installedPackage, run } from '../support/installed-package.js';

const LIBRARY = `function showZone(id) { document.write('<img src="{{ads}}/creative.svg?n=' + id + '" width="300" height="100">') }`;
const PAGE = `<!doctype html>
<html><head><meta charset="utf-8"><title>Tides</title>
${from('ads.example', served(LIBRARY))}
</head><body><h1>Tides</h1>
<div><script>showZone(1)</script></div>
<p>High water is at noon.</p>
<div>${from('button.example', served(`document.write('<button>Share</button>')`))}</div>
<div>${from('kit.example', served(`var Kit = { chart: function (box) { box.textContent = 'A chart' } }`))}</div>
<p id="chart"></p>
<script src="site.js"></script>
</body></html>`;

describe('try, from the installed package', () => {
  const installed = installedPackage();
  const network = testSite();

  it('prints the command after which `check` passes, with only the kit still blocking', async (context) => {
    installed.link('puppeteer-core');
    const folder = join(installed.site, 'public');
    mkdirSync(folder);
    writeFileSync(join(folder, 'index.html'), network.fill(PAGE));
    writeFileSync(join(folder, 'site.js'), `Kit.chart(document.getElementById('chart'))`);

    const npx = (...words) => run(installed.site, 'npx', '--no', 'deferred-slot', ...words);
    const printed = await npx('try', 'public', '--timeout', '90', '--report', 'try.html');
    assert.match(printed, /Has to stay\n +line 8: .*kit.example.*\n.*`Kit` is not defined/);
    assert.match(
      printed,
      /If ads.example is dead +freezes +goes on\n.*button.* +freezes +goes on\n.*kit.* +freezes +freezes/,
    );
    assert.deepEqual(readdirSync(folder), ['index.html', 'site.js']);
    assert.equal(readFileSync(join(folder, 'index.html'), 'utf8'), network.fill(PAGE));
    assertEachOnce(network.requests);
    assert.equal(network.requests.length, 4);

    const [command] = /npx --no deferred-slot migrate .*/.exec(printed);
    await run(installed.site, 'sh', '-c', command);
    const { status, pages } = JSON.parse(await npx('check', 'public', '--timeout', '90', '--json'));
    assert.deepEqual([status, pages[0].blocking], [0, ['kit.example']]);
    assert.deepEqual(
      pages[0].slots.map(({ line, verdict }) => `${line}: ${verdict}`),
      ['3: same', '5: same', '7: same'],
    );

    const browser = await puppeteer.launch(chromiumOptions());
    context.after(() => browser.close());
    const report = await browser.newPage();
    await report.setViewport({ width: 360, height: 740 });
    await report.goto(pathToFileURL(join(installed.site, 'try.html')).href);
    assert.equal(await report.$eval('pre', (pre) => pre.textContent), command);
    const titles = await report.$$eval('h3', (all) => all.map((title) => title.textContent));
    assert.deepEqual(titles.slice(1, 3), ['What a reader sees while ads.example is dead', 'Deferred']);
    const captions = await report.$$eval('.film figcaption', (all) => all.map((caption) => caption.textContent));
    assert.equal(captions.length, 6);
    assert.match(captions.slice(-2).join(), /^Before, at (\d+) sstill waiting,After, at \1 spage complete$/);
    assert.ok(await report.$eval('.film figure:last-child img', (image) => image.naturalWidth > 0));
    assert.equal(await report.evaluate(() => document.documentElement.scrollWidth), 360);
  });
});
