import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import express from 'express';
import { build, createLogger, createServer } from 'vite';
import { listen } from '../../demo/network/index.ts';
import { adTag } from '../../demo/network/tags.ts';
import deferredSlot from '../../src/node/vite.ts';
import { chromiumSession } from '../support/chromium-session.js';

describe('the Vite plugin', () => {
  const session = chromiumSession();

  function project(context, base, body = adTag('config', session.network.origins[0], { zone: 'top' })) {
    const root = mkdtempSync(join(tmpdir(), 'vite-site-'));
    context.after(() => rmSync(root, { recursive: true }));
    mkdirSync(join(root, 'news'));
    writeFileSync(
      join(root, 'news/index.html'),
      `<!doctype html><html><head></head><body>${body}<script type="module">document.title = 'app ran'</script></body></html>`,
    );
    return {
      root,
      base,
      configFile: false,
      logLevel: 'error',
      plugins: [deferredSlot()],
      build: { rolldownOptions: { input: join(root, 'news/index.html') } },
    };
  }

  async function expectAd(context, handler) {
    const site = await listen(handler);
    context.after(site.close);
    const page = await session.open(`${site.origin}/site/news/`);
    await page.waitForSelector('[state=filled] [data-mock-ad=top]');
    assert.deepEqual(
      await page.evaluate(() => [document.title, document.querySelector('link').sheet.cssRules.length > 0]),
      ['app ran', true],
    );
    await page.close();
  }

  for (const base of ['/site/', './']) {
    it(`wraps tags and emits the loader in a build with base ${base}`, async (context) => {
      const config = project(context, base);
      await build(config);
      await expectAd(context, express().use('/site', express.static(join(config.root, 'dist'))));
    });
  }

  it('does the same in development', async (context) => {
    const server = await createServer({
      ...project(context, '/site/'),
      server: { middlewareMode: true, ws: false, watch: null },
    });
    context.after(() => server.close());
    await expectAd(context, server.middlewares);
  });

  it('takes one host or a list, wraps a trusted tag in the head, and names the hosts that still block', async (context) => {
    const config = project(context, '/');
    const script = (host) => `<script src="https://${host}/a.js"></script>`;
    const head = script('trusted.example') + script('unknown.example');
    writeFileSync(
      config.build.rolldownOptions.input,
      `<html><head>${head}</head><body>${script('left.example')}</body>`,
    );
    const lines = [];
    const customLogger = { ...createLogger('error'), info: (line) => lines.push(line) };
    await build({
      ...config,
      customLogger,
      plugins: [deferredSlot({ exclude: 'left.example', trust: ['trusted.example'] })],
    });
    const html = readFileSync(join(config.root, 'dist/news/index.html'), 'utf8');
    assert.deepEqual(html.match(/<template[^]*<\/template>/g), [
      `<template data-deferred-slot><xmp>${script('trusted.example')}</xmp></template>`,
    ]);
    assert.match(
      lines.join('\n'),
      /still freeze a page:\n +unknown.example +trust: \['unknown.example'\]\n +left.example +stays/,
    );
  });

  it('names a bad option', () => {
    assert.throws(() => deferredSlot({ exlude: 'a.example' }), /"exlude" is not an option.*exclude/);
    assert.throws(() => deferredSlot({ trust: /a/ }), /"trust" needs a string or a list/);
    assert.throws(() => deferredSlot({ include: '<a>' }), /in "include", "<a>" is not a host/);
    assert.throws(() => deferredSlot('a.example'), /must be an object/);
  });

  describe('with html.cspNonce', () => {
    // As Vite advises: a placeholder, which the server replaces in each response.
    const html = { cspNonce: 'NONCE_PLACEHOLDER' };
    const withPolicy = (readPage) => async (request, response) => {
      response.set('content-security-policy', "script-src 'nonce-r4nd0m'; style-src 'nonce-r4nd0m' 'unsafe-inline'");
      response.send((await readPage()).replaceAll(html.cspNonce, 'r4nd0m'));
    };
    const tag = () => adTag('config', session.network.origins[0], { zone: 'top' });

    for (const [name, body] of [
      ['a tag that it wraps', tag],
      ['a slot written by hand', () => `<deferred-slot><template><xmp>${tag()}</xmp></template></deferred-slot>`],
    ]) {
      it(`fills ${name} in a build`, async (context) => {
        const config = { ...project(context, '/site/', body()), html };
        await build(config);
        const readPage = () => readFileSync(join(config.root, 'dist/news/index.html'), 'utf8');
        const files = express.static(join(config.root, 'dist'));
        await expectAd(context, express().get('/site/news/', withPolicy(readPage)).use('/site', files));
      });
    }

    it('fills a slot in development', async (context) => {
      const config = { ...project(context, '/site/'), html };
      const server = await createServer({ ...config, server: { middlewareMode: true, ws: false, watch: null } });
      context.after(() => server.close());
      const source = readFileSync(join(config.root, 'news/index.html'), 'utf8');
      const readPage = () => server.transformIndexHtml('/news/index.html', source);
      await expectAd(context, express().get('/site/news/', withPolicy(readPage)).use(server.middlewares));
    });
  });

  describe('with experimental.renderBuiltUrl', () => {
    const onlyPage = (config) => (request, response) =>
      response.send(readFileSync(join(config.root, 'dist/news/index.html'), 'utf8'));

    it('takes the loader and the stylesheet from the address that it gives', async (context) => {
      const hosts = new Set();
      const renderBuiltUrl = (file, host) => {
        if (/deferred-slot|index/.test(file)) hosts.add(JSON.stringify(host, ['type', 'hostId', 'hostType', 'ssr']));
        return `/cdn/${file}?v=1&w=2`;
      };
      const config = { ...project(context, '/site/'), experimental: { renderBuiltUrl } };
      await build(config);
      const files = express.static(join(config.root, 'dist'));
      await expectAd(context, express().get('/site/news/', onlyPage(config)).use('/cdn', files));
      assert.equal(hosts.size, 1, 'it is asked about the loader as about the page’s own script');
    });

    for (const [answer, base] of [
      [{ relative: true }, '/elsewhere/'],
      [undefined, '/site/'],
    ]) {
      it(`follows an answer of ${JSON.stringify(answer)}`, async (context) => {
        const renderBuiltUrl = (file) => (file.includes('deferred-slot') ? answer : `/site/${file}`);
        const config = { ...project(context, base), experimental: { renderBuiltUrl } };
        await build(config);
        await expectAd(context, express().use('/site', express.static(join(config.root, 'dist'))));
      });
    }

    it('refuses an address that is only known at run time', async (context) => {
      const renderBuiltUrl = (file) => (file.includes('deferred-slot') ? { runtime: 'window.cdn' } : undefined);
      const config = { ...project(context, '/'), logLevel: 'silent', experimental: { renderBuiltUrl } };
      await assert.rejects(build(config), /needs a fixed address/);
    });

    it('does not ask it in development', async (context) => {
      const server = await createServer({
        ...project(context, '/site/'),
        experimental: { renderBuiltUrl: (file) => `/cdn/${file}` },
        server: { middlewareMode: true, ws: false, watch: null },
      });
      context.after(() => server.close());
      await expectAd(context, (request, response) =>
        request.url.startsWith('/cdn') ? response.writeHead(404).end() : server.middlewares(request, response),
      );
    });
  });

  for (const [name, body, count] of [
    ['nothing for a site with no tag', '<p>x</p>', 0],
    ['the loader for a slot written by hand', '<deferred-slot></deferred-slot>', 2],
  ]) {
    it(`emits ${name}`, async (context) => {
      const config = project(context, '/', body);
      await build(config);
      assert.equal(
        readdirSync(join(config.root, 'dist/assets')).filter((file) => file.startsWith('deferred-slot')).length,
        count,
      );
    });
  }
});
