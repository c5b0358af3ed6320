// The snippets of docs/frameworks.md, built against the installed package, rendered in Node and hydrated in a browser.
import assert from 'node:assert/strict';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { before, describe, it } from 'node:test';
import express from 'express';
import { listen } from '../../demo/network/index.ts';
import { chromiumSession } from '../support/chromium-session.js';
import { codeBlocks } from '../support/code-blocks.js';
import { installedPackage, run } from '../support/installed-package.js';

const vite = resolve('node_modules/.bin/vite');
const TAG = '<script src="/show.js"></script>';
const NONCE = 'first';
const snippets = (language) =>
  codeBlocks(readFileSync('docs/frameworks.md', 'utf8'), language).map((code) =>
    code.replace('https://ads.example.net', ''),
  );

/** Each has a server entry that prints HTML, and a client entry whose `hydrate()` the test calls when it likes. */
const APPS = {
  React: {
    'ad.jsx': snippets('jsx')[0],
    'route-ad.jsx': snippets('jsx')[1],
    'ad-nonce.jsx': snippets('jsx')[2],
    'server.js': `import { createElement } from 'react'; import { renderToString } from 'react-dom/server';
      import { Ad } from './ad.jsx';
      console.log(renderToString(createElement(Ad)));`,
    'client.js': `import { createElement as h, StrictMode } from 'react'; import { hydrateRoot } from 'react-dom/client';
      import { Ad } from './ad.jsx'; import { RouteAd } from './route-ad.jsx';
      import { AdNonce } from './ad-nonce.jsx'; import { DeferredSlot } from 'deferred-slot/react';
      let root;
      window.hydrate = () => { root = hydrateRoot(document.querySelector('main'), h(StrictMode, null, h(Ad))) };
      window.visit = (path) => root.render(h(RouteAd, { path, tag: ${JSON.stringify(TAG)} }));
      window.isolate = (nonce) => root.render([
        h(AdNonce, { key: 'layout', nonce }),
        h(DeferredSlot, { key: nonce, id: nonce, isolate: 'frame', tag: ${JSON.stringify(TAG)} }),
      ]);`,
  },
  Vue: {
    'Ad.vue': snippets('vue')[0],
    'vite.config.js': snippets('js')[0],
    'server.js': `import { createSSRApp } from 'vue'; import { renderToString } from 'vue/server-renderer';
      import Ad from './Ad.vue';
      console.log(await renderToString(createSSRApp(Ad, { tag: ${JSON.stringify(TAG)} })));`,
    'client.js': `import { createSSRApp, h, ref } from 'vue'; import Ad from './Ad.vue';
      const path = ref('/');
      window.hydrate = () => { createSSRApp(() => h(Ad, { key: path.value, tag: ${JSON.stringify(TAG)} })).mount('main') };
      window.visit = (next) => { path.value = next };`,
  },
};

describe('the installed package, in a framework', () => {
  const session = chromiumSession();
  const installed = installedPackage();
  before(() => installed.link('react', 'react-dom', 'vue', '@vitejs/plugin-vue', 'jsdom'));

  /** Builds an app for development, in which the frameworks warn of a mismatch, and serves it. */
  async function serve(name, context, headers = {}) {
    const folder = join(installed.site, name);
    const files = { ...APPS[name], 'index.html': '<main></main><script type="module" src="/client.js"></script>' };
    mkdirSync(folder, { recursive: true });
    for (const [file, text] of Object.entries({ ...files, '.env': 'NODE_ENV=development' }))
      writeFileSync(join(folder, file), text);
    await run(folder, vite, 'build');
    await run(folder, vite, 'build', '--ssr', 'server.js', '--outDir', 'ssr');
    const html = (await run(folder, process.execPath, 'ssr/server.js')).trim();
    const shell = readFileSync(join(folder, 'dist/index.html'), 'utf8');

    const app = { html, requests: 0 };
    const server = await listen(
      express()
        .get('/', (_, response) => response.set(headers).send(`<!doctype html>${shell.replace('<main>', `$&${html}`)}`))
        .get('/show.js', (_, response) => {
          app.requests++;
          response.type('js').set('cache-control', 'no-store');
          response.send(`document.write('<b class="ad">Ad ${app.requests}</b>')`);
        })
        .get('/favicon.ico', (_, response) => response.end())
        .use(express.static(join(folder, 'dist'))),
    );
    context.after(server.close);
    return Object.assign(app, { origin: server.origin });
  }

  for (const name of Object.keys(APPS)) {
    it(`${name} reserves the box on a server, and gets one ad on hydration and one for each route`, async (context) => {
      const app = await serve(name, context);
      assert.doesNotMatch(app.html, /show\.js/);
      const page = await session.open('about:blank');
      const height = () => page.$eval('deferred-slot', (slot) => slot.offsetHeight);
      await page.setJavaScriptEnabled(false);
      await page.goto(app.origin);
      assert.equal(await height(), 250);

      page.on('console', (message) => {
        if (/warn|error/.test(message.type()) && !/Lit is in dev mode/.test(message.text()))
          page.errors.push(message.text());
      });
      await page.setJavaScriptEnabled(true);
      await page.reload();
      // A slot that is added now starts after the server's would have, if that did not wait for hydration.
      await page.evaluate(() => document.body.appendChild(document.createElement('deferred-slot')).settled);
      assert.equal(await page.$eval('deferred-slot', (slot) => slot.state), 'pending');

      async function expectAd(number) {
        await page.waitForSelector(`[state=filled] .ad::-p-text(Ad ${number})`);
        assert.deepEqual([(await page.$$('.ad')).length, app.requests, page.errors], [1, number, []]);
      }
      await page.evaluate('hydrate()');
      await expectAd(1);
      assert.equal(await height(), 250);
      await page.evaluate('visit("/news")');
      await expectAd(2);
      await page.evaluate('visit("/sport")');
      await expectAd(3);
    });
  }

  it('React runs an isolated tag under a nonce policy, also when a later route brings another nonce', async (context) => {
    const app = await serve('React', context, { 'content-security-policy': `script-src 'self' 'nonce-${NONCE}'` });
    const page = await session.open(app.origin);
    await page.evaluate('hydrate()');
    await page.waitForSelector('[state=filled]');
    for (const nonce of [NONCE, 'later']) {
      await page.evaluate(`isolate('${nonce}')`);
      const slot = await page.waitForSelector(`#${nonce}`);
      assert.equal(await slot.evaluate(async ({ settled }) => (await settled).state), 'filled', nonce);
    }
    assert.equal(app.requests, 3);
  });

  it('marks the React entry as a client component', () => {
    const entry = readFileSync(join(installed.site, 'node_modules/deferred-slot/dist/module/react.js'), 'utf8');
    assert.match(entry, /^["']use client["']/);
  });

  it('renders the React component under jsdom, and says that its tag does not run', async () => {
    const code = `
      import { JSDOM } from 'jsdom';
      const { window } = new JSDOM('<main></main>');
      for (const name of Object.getOwnPropertyNames(window))
        if (!(name in globalThis) && !name.endsWith('Storage')) globalThis[name] = window[name];
      console.warn = console.log;
      const { DeferredSlot } = await import('deferred-slot/react');
      const [{ createElement }, { createRoot }, { flushSync }] =
        await Promise.all([import('react'), import('react-dom/client'), import('react-dom')]);
      const ad = createElement(DeferredSlot, { tag: 'Buy now', placeholder: 'Advertisement' });
      flushSync(() => createRoot(document.querySelector('main')).render(ad));
      console.log(document.body.textContent);`;
    const printed = await run(installed.site, process.execPath, '--input-type=module', '-e', code);
    assert.match(printed, /^deferred-slot: slots do not run here.*\nAdvertisement\n$/);
  });
});
