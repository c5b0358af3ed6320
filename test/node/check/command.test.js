import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, describe, it } from 'node:test';
import { pathToFileURL } from 'node:url';
import puppeteer from 'puppeteer-core';
import { listen } from '../../../demo/network/index.ts';
import { chromiumOptions } from '../../../scripts/browsers.js';
import { adScript, page, served, slot, template, testSite } from './site.js';

function run(words, env = {}) {
  return new Promise((resolve) => {
    const options = { env: { ...process.env, ...env } };
    execFile(process.execPath, ['dist/module/cli.js', 'check', ...words], options, (error, stdout, stderr) =>
      resolve({ status: error?.code ?? 0, stdout, stderr }),
    );
  });
}

describe('deferred-slot check', () => {
  const site = testSite();
  const scratch = mkdtempSync(join(tmpdir(), 'check-'));
  after(() => rmSync(scratch, { recursive: true }));

  async function expectCannotTell(words, message, env) {
    const { status, stdout, stderr } = await run(words, env);
    const output = (stdout + stderr).trim();
    assert.match(output, message);
    assert.deepEqual([status, output.split('\n').length], [2, 1], output);
  }

  it('exits 0 for a good page, at the size of window that it is given', async () => {
    const url = site.serve(page(slot(adScript('zone=phone'), 'layout="contents" media="(max-width:400px)"')));
    const { status, stdout } = await run(['--viewport', '360x740', url]);
    assert.match(stdout, /: same as inline \(1 slot\)\n {2}first paint \d+ ms \(inline \d+ ms\), first ad \d+ ms/);
    assert.equal(status, 0);
  });

  it('exits 1 for a broken page, with JSON and a report in which the page’s text stays text', async (context) => {
    const hostile = '<img src=x onerror=alert(1)>';
    const broken = slot(`${served('function helper() {}')}${adScript('zone=1')}`, `name="${hostile}" size="300x400"`);
    const url = site.serve(page(`${broken}<script>helper()</script>`));
    const file = join(scratch, 'report.html');
    const { status, stdout } = await run(['--json', '--report', file, url]);
    const { pages, ...rest } = JSON.parse(stdout);
    assert.deepEqual([status, rest, pages.length], [1, { status: 1 }, 1]);
    assert.deepEqual(Object.keys(pages[0]), ['url', 'verdict', 'slots', 'findings', 'warnings', 'times']);
    assert.deepEqual(
      pages[0].findings.map(({ kind, slot: number }) => `${kind} in ${number}`),
      ['error in 1', 'moved in 1'],
    );

    const browser = await puppeteer.launch(chromiumOptions());
    context.after(() => browser.close());
    const report = await browser.newPage();
    await report.goto(pathToFileURL(file).href);
    const images = await report.$$eval('img', (all) => all.map(({ naturalWidth, x, y }) => ({ naturalWidth, x, y })));
    assert.deepEqual(
      images.map(({ naturalWidth }) => naturalWidth),
      [1280, 1280],
    );
    assert.ok(images[0].y === images[1].y && images[0].x < images[1].x, 'side by side');
    assert.deepEqual(await report.$$eval('.mark', (marks) => marks.map((mark) => mark.textContent)), [
      '1',
      '2',
      '1',
      '2',
    ]);
    assert.ok((await report.$eval('ol', (list) => list.textContent)).includes(`slot ${hostile} defines`));
  });

  it('exits 2 with no browser', async () => {
    const url = site.serve(page(''));
    const broken = join(scratch, 'broken-browser');
    writeFileSync(broken, '#!/bin/sh\nexit 1\n', { mode: 0o755 });
    await expectCannotTell([url], /CHROME_PATH is .*absent, which does not exist/, {
      CHROME_PATH: join(scratch, 'absent'),
    });
    await expectCannotTell([url], /did not start/, { CHROME_PATH: broken });
    if (process.platform === 'linux') {
      await expectCannotTell([url], /found no browser: install Chromium/, { CHROME_PATH: '', PATH: scratch });
    }
  });

  it('exits 2 for what is unreachable or no page, and goes on to the next', async () => {
    const hangsUp = await listen((request) => request.socket.destroy());
    const json = site.serve((request, response) => response.json({}));
    const { status, stdout } = await run([hangsUp.origin, `${site.origin}/absent`, json, site.serve(page(''))]);
    await hangsUp.close();
    assert.deepEqual(stdout.replace(/^http\S+ /gm, '').split('\n'), [
      'not checked: it is unreachable (ERR_EMPTY_RESPONSE)',
      'not checked: it answers with status 404',
      'not checked: it is application/json, not a page',
      'same as inline: it has no slots',
      '4 pages: 1 same, 0 different, 3 not checked',
      '',
    ]);
    assert.equal(status, 2);
  });

  it('exits 2 for a page that never finishes', async () => {
    const endless = site.serve((request, response) => response.type('html').write('<p>Begun'));
    const looping = site.serve(page('<script>for (;;);</script>'));
    await Promise.all([
      expectCannotTell(['--timeout', '6', endless], /did not finish within 6 s/),
      expectCannotTell(['--timeout', '6', looping], /did not finish within 6 s/),
    ]);
  });

  it('exits 2 when a slot gives up on its ad server, or none could be checked', async () => {
    const silent = template('<script src="{{ads}}/silent.js"></script>', 'timeout="300"');
    const gated = site.serve(page(slot(adScript('zone=1'), 'consent="ads"')));
    const stalled = site.serve(page(`<deferred-slot name="rail">${silent}${template('Ad')}</deferred-slot>`));
    const { status, stdout } = await run([stalled, gated]);
    assert.match(stdout, /not checked: slot `rail` gave up waiting for an ad server.*\n.*no answer came from .*silent/);
    assert.match(stdout, /not checked: none of its slots could be checked\n.*not checked: it waits for consent/);
    assert.deepEqual([status, site.requests], [2, ['GET /silent.js']]);
  });

  it('names a mistake in the command, before it visits anything', async () => {
    const url = site.serve(page(slot(adScript('zone=1'))));
    for (const [words, message] of [
      [[], /name at least one URL/],
      [['index.html'], /"index.html" is not an http or https URL/],
      [['--viewport', 'phone', url], /--viewport needs a size/],
      [['--timeout', '0', url], /--timeout needs a number of seconds/],
      [['--report', join(scratch, 'absent/report.html'), url], /--report cannot write/],
    ]) {
      const { status, stderr } = await run(words);
      assert.match(stderr, message);
      assert.equal(status, 2);
    }
    assert.deepEqual(site.requests, []);
  });
});
