import { readFile } from 'node:fs/promises';
import { json } from 'node:stream/consumers';
import iconv from 'iconv-lite';
import { build } from 'vite';

/** One of `test/browser/fixtures`, with its packages and the built module entry, as a classic script. */
async function bundle(name) {
  const { output } = await build({
    configFile: false,
    logLevel: 'error',
    // React's StrictMode only does its work in development.
    define: { 'process.env.NODE_ENV': '"development"' },
    build: {
      write: false,
      minify: false,
      modulePreload: false,
      rolldownOptions: { input: `test/browser/fixtures/${name}`, output: { format: 'iife' } },
    },
  });
  return output[0].code;
}

/** Serves the pages that tests compose, with real response headers, and the scripts that those pages load. */
export function testPages(adOrigins) {
  const pages = new Map();
  const bundles = new Map();

  return async (context, next) => {
    const [, route, name] = context.path.split('/');
    if (route === 'ad-origins') {
      context.body = adOrigins;
    } else if (route === 'page' && context.method === 'PUT') {
      pages.set(name, await json(context.req));
      context.status = 204;
    } else if (route === 'page' && pages.has(name)) {
      const { html, headers } = pages.get(name);
      context.set({ 'content-type': 'text/html; charset=utf-8', ...headers });
      const encoding = /charset=(.+)/.exec(context.response.get('content-type'))?.[1] ?? 'utf-8';
      context.body = iconv.encode(html, encoding);
    } else if (route === 'dist') {
      // With no charset, as many servers do, so that the browser reads the file in the page's encoding.
      context.set('content-type', name.endsWith('.css') ? 'text/css' : 'text/javascript');
      context.body = await readFile(`dist/${name}`);
    } else if (route === 'fixture') {
      if (!bundles.has(name)) bundles.set(name, bundle(name));
      context.type = 'js';
      context.body = await bundles.get(name);
    } else {
      await next();
    }
  };
}
