import assert from 'node:assert/strict';
import { copyFileSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, describe, it } from 'node:test';
import { pathToFileURL } from 'node:url';
import puppeteer from 'puppeteer-core';
import { listen } from '../../../demo/network/index.ts';
import { chromiumOptions } from '../../../scripts/browsers.js';
import { command, start } from './checker.js';
import { adScript, page, served, slot, template, testSite } from './site.js';

const run = (words, env) => command(['check', ...words], { env });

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
    assert.deepEqual(Object.keys(pages[0]), [
      'url',
      'verdict',
      'slots',
      'findings',
      'warnings',
      'blocking',
      'blockingStylesheets',
      'times',
    ]);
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
    assert.ok(
      (await report.$eval('ol', (list) => list.textContent)).includes(`slot ${hostile} (localhost, line 1) defines`),
    );

    await report.click('ol > li:nth-child(2) a');
    assert.equal(await report.$eval('.mark :target', (mark) => mark.textContent), '2');
    await report.click('.mark :target');
    assert.match(await report.$eval('li:target', (item) => item.textContent), /^content has moved/);
  });

  it('serves a folder or a file, in the page’s own encoding, and shows progress on a terminal', async () => {
    const folder = join(scratch, 'public');
    mkdirSync(join(folder, 'news'), { recursive: true });
    copyFileSync('dist/deferred-slot.js', join(folder, 'deferred-slot.js'));
    const tag = `<script>document.write('<img width=9 height=9 src="{{ads}}/creative.svg?n=' + document.characterSet + '">')</script>`;
    writeFileSync(join(folder, 'news/a #1.html'), site.fill(page(slot(tag))).replace('utf-8', 'shift_jis'));
    site.requests.length = 0;

    const nodeOptions = ['--import', 'data:text/javascript,process.stderr.isTTY=true'];
    const words = ['check', 'public', 'public/news/a #1.html'];
    const { status, stdout, stderr } = await command(words, { cwd: scratch, nodeOptions, env: { TERM: 'xterm' } });
    assert.match(stdout, /^public\/news\/a #1.html: same as inline \(1 slot\)\n[^\n]*\n$/);
    assert.match(stderr, /\d+ s {2}reading it with its slots: public[^]*with its tags inline: public/);
    assert.ok(stderr.endsWith('\r\x1b[2K'), 'the line is cleared');
    assert.deepEqual([status, site.requests], [0, ['GET /creative.svg?n=Shift_JIS']]);
  });

  it('leaves no folder behind when it is interrupted', async () => {
    const temporary = mkdtempSync(join(scratch, 't'));
    const url = site.serve(() => {
      assert.notDeepEqual(readdirSync(temporary), []);
      child.kill('SIGINT');
    });
    const { child, finished } = start(['check', url, `${url}?next`], { env: { TMPDIR: temporary } });
    assert.deepEqual(await finished, { status: 130, stdout: '', stderr: '' });
    assert.deepEqual(readdirSync(temporary), []);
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
      expectCannotTell(['--timeout', '4', endless], /did not finish within 4 s.*--timeout/),
      expectCannotTell(['--timeout', '4', looping], /did not finish within 4 s.*--timeout/),
    ]);
  });

  it('exits 2 when a slot gives up on its ad server, or none could be checked', async () => {
    const silent = template('<script src="{{ads}}/silent.js"></script>', 'timeout="300"');
    const gated = site.serve(page(slot(adScript('zone=1'), 'consent="ads"')));
    const stalled = site.serve(page(`<deferred-slot name="rail">${silent}${template('Ad')}</deferred-slot>`));
    const { status, stdout } = await run([stalled, gated]);
    assert.match(
      stdout,
      /not checked: slot `rail` \(localhost, line 1\) gave up waiting for an ad server.*\n.*no answer came from .*silent/,
    );
    assert.match(stdout, /not checked: none of its slots could be checked\n.*not checked: it waits for consent/);
    assert.deepEqual([status, site.requests], [2, ['GET /silent.js']]);
  });

  it('names a mistake in the command, before it visits anything', async () => {
    const url = site.serve(page(slot(adScript('zone=1'))));
    for (const [words, message] of [
      [[], /name at least one URL/],
      [['index.html'], /"index.html" is not an http or https URL/],
      [['--viewport', 'phone', url], /--viewport needs a size/],
      [['src/attributes'], /has no .html or .htm file/],
      [['--root', scratch, 'package.json'], /package.json is not in --root/],
      [['--cookie', 'secret', url], /--cookie needs a name and a value, such as consent=yes\n/],
      [['--header', 'secret', url], /--header needs a name and a value/],
      [['--header', 'Host: staging', url], /--header cannot set Host/],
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
