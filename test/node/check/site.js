import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, before } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import express from 'express';
import { listen } from '../../../demo/network/index.ts';
import { findProgram, LOOPBACK_ONLY } from '../../../scripts/browsers.js';

export const LOADER = '<script src="/deferred-slot.js" async></script>';

export const slot = (tag, attributes = 'layout="contents"') =>
  `<deferred-slot ${attributes}>${template(tag)}</deferred-slot>`;
export const template = (tag, attributes = '') => `<template ${attributes}><xmp>${tag}</xmp></template>`;
export const inHead = (tag, attributes = '') => template(tag, `data-deferred-slot ${attributes}`);
export const page = (body, head = '') =>
  `<!doctype html><meta charset="utf-8"><title>Test</title>${head}<body><h1>Tides</h1>${body}<p>The end</p>${LOADER}`;

/** `{{ads}}` stands for the ad server's origin. */
export const adScript = (query) => `<script src="{{ads}}/ad.js?${query}"></script>`;
/** A script that the ad server answers with `code`. */
export const served = (code, query = '') =>
  `<script src="{{ads}}/code.js?code=${Buffer.from(code).toString('base64url')}&${query}"></script>`;

/** The same markup, with the ad server under another name. */
export const from = (host, markup) => markup.replaceAll('{{ads}}', `{{${host}}}`);

/** Like a real one, it never gives the same answer twice. */
function adServer(requests) {
  let count = 0;
  return express()
    .use(async (request, response, next) => {
      requests.push(`${request.method} ${request.url}`);
      count += 1;
      response.set({ 'cache-control': 'no-store', 'access-control-allow-origin': '*' });
      response.set('access-control-allow-headers', '*');
      response.locals = { count, origin: `http://${request.headers.host}` };
      await sleep(Number(request.query.latency ?? 0));
      next();
    })
    .get('/ad.js', ({ query: { zone, width = 300, height = 100 } }, response) => {
      const { count, origin } = response.locals;
      const image = `<img src="${origin}/creative.svg?n=${count}" width="${width}" height="${height}" alt="${zone}">`;
      response.type('js').send(`document.write('<a href="${origin}/click?n=${count}">${image}</a>')`);
    })
    .get('/code.js', ({ query }, response) => {
      const { count, origin } = response.locals;
      const code = Buffer.from(query.code, 'base64url').toString();
      response.type('js').send(code.replaceAll('{{ads}}', origin).replaceAll('{{count}}', count));
    })
    .get('/jsonp.js', ({ query }, response) => response.type('js').send(`${query.callback}(${response.locals.count})`))
    .get('/redirect', ({ query }, response) =>
      response.redirect(`/ad.js?zone=${query.zone}&n=${response.locals.count}`),
    )
    .get('/frame', (request, response) =>
      response.send(`<body>Frame ${count}<script>new Image().src = '/beacon?in-frame=' + Math.random()</script>`),
    )
    .get('/creative.svg', (request, response) => {
      const picture = `<rect width="9" height="9" fill="hsl(${(request.query.n * 47) % 360} 60% 55%)"/>`;
      const frame = 'xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 9" preserveAspectRatio="none"';
      response.type('svg').send(`<svg ${frame}>${picture}</svg>`);
    })
    .get('/style.css', (request, response) => response.type('css').send('p { color: navy }'))
    .get('/to', ({ query }, response) => response.redirect(query.url))
    .all('/bid', (request, response) => response.send(`Offer ${response.locals.count}`))
    .all('/beacon', (request, response) => response.status(204).end())
    .get('/silent.js', () => {});
}

/** Has `check` start a browser that talks to loopback alone, where each `.example` host is too. Returns the step that cleans up. */
export function confineBrowser() {
  const folder = mkdtempSync(join(tmpdir(), 'confined-'));
  const path = join(folder, 'chromium');
  const rules = LOOPBACK_ONLY.replace('MAP', 'MAP *.example 127.0.0.1, MAP');
  // The flag comes first, so that the stricter rule of the second visit overrules it.
  writeFileSync(path, `#!/bin/sh\nexec '${findProgram('chromium')}' '${rules}' "$@"\n`, { mode: 0o755 });
  process.env.CHROME_PATH = path;
  return () => rmSync(folder, { recursive: true });
}

/** A site and an ad server for the tests of one file. */
export function testSite() {
  const handlers = new Map();
  const servers = [];
  let release;

  const site = {
    /** What the ad server has been asked since the last `serve`. */
    requests: [],
    /** `{{kit.example}}` is the ad server under that name. */
    fill: (text) =>
      text
        .replaceAll('{{ads}}', site.adOrigin)
        .replace(/{{([\w.]+\.example)}}/g, (_, host) => site.adOrigin.replace('localhost', host)),

    /** Serves a page, or a handler, and returns its address. */
    serve(content) {
      const path = `/pages/${handlers.size}`;
      handlers.set(
        path,
        typeof content === 'string' ? (request, response) => response.send(site.fill(content)) : content,
      );
      site.requests.length = 0;
      return site.origin + path;
    },
  };

  before(async () => {
    release = confineBrowser();
    const app = express()
      .use(express.static('dist'))
      .get('/jquery.js', (request, response) =>
        response.type('js').send(readFileSync('node_modules/jquery3/dist/jquery.js')),
      )
      .use((request, response, next) => (handlers.get(request.path) ?? (() => next()))(request, response));
    servers.push(await listen(app), await listen(adServer(site.requests)));
    site.origin = servers[0].origin;
    // Another site than the page's, so that its frames get a process of their own.
    site.adOrigin = servers[1].origin.replace('127.0.0.1', 'localhost');
  });
  after(async () => {
    release();
    await Promise.all(servers.map((server) => server.close()));
  });
  return site;
}
