import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe, it } from 'node:test';
import { promisify } from 'node:util';
import express from 'express';
import { listen } from '../../demo/network/index.ts';
import { adTag, zoneTag } from '../../demo/network/tags.ts';
import { adScript, served, testSite } from '../node/check/site.js';
import { chromiumSession } from '../support/chromium-session.js';
import { codeBlocks } from '../support/code-blocks.js';
import { installedPackage, run } from '../support/installed-package.js';

const tool = (name) => resolve('node_modules/.bin', name);
const snippet = (page, language) => codeBlocks(readFileSync(`docs/${page}.md`, 'utf8'), language)[0];

describe('the package, installed outside the checkout', () => {
  const session = chromiumSession();
  const packed = installedPackage();
  const sites = { 'npm pack': packed.site, 'a git URL': installedPackage({ from: 'git' }).site };

  function legacyPage() {
    const [a, b, c, d] = session.network.origins;
    const ads = [
      adTag('revive', a, { zone: 'top', size: '728x90', hops: 2 }),
      adTag('config', b, { zone: 'left' }),
      adTag('config', b, { zone: 'right' }),
      adTag('counter', c, { zone: 'tile' }),
      adTag('zones', d, { zone: 'one.two' }),
      zoneTag('two'),
      adTag('gist', d, { zone: 'code' }),
    ];
    return `<!doctype html><html><head></head><body><script src="${a}/scripted/gate/first.js"></script>${ads.map((ad) => `<section>${ad}</section>`).join('\n')}<p>The end</p></body></html>`;
  }

  for (const [source, site] of Object.entries(sites)) {
    it(`from ${source} migrates a page that shows the same ads, and paints without them`, async (context) => {
      for (const name of ['old.html', 'new.html']) writeFileSync(join(site, name), legacyPage());
      await run(
        site,
        'npx',
        'deferred-slot',
        'migrate',
        '--write',
        '--loader',
        '/node_modules/deferred-slot/dist/deferred-slot.js',
        'new.html',
      );
      const server = await listen(express().use(express.static(site)));
      context.after(server.close);

      async function visit(name, whileAdsWait) {
        const [origin] = session.network.origins;
        await fetch(`${origin}/scripted/gate`, {
          method: 'PUT',
          body: JSON.stringify({ 'first.js': { hold: true, body: 'document.write("<b data-mock-ad>First</b>")' } }),
        });
        const page = await session.open(`${server.origin}/${name}`, []);
        await fetch(`${origin}/control/gate/requested/first.js`);
        await whileAdsWait(page);
        await fetch(`${origin}/control/gate/release/first.js`, { method: 'POST' });
        await page.waitForFunction(() => document.querySelectorAll('[data-mock-ad]').length === 8);
        assert.deepEqual(page.errors, []);
        return page.$$eval('[data-mock-ad]', (ads) => ads.map((ad) => ad.outerHTML));
      }
      const hasPainted = () =>
        performance.getEntriesByName('first-contentful-paint').length > 0 &&
        document.body.innerText.includes('The end');
      const original = await visit('old.html', async (page) => assert.equal(await page.evaluate(hasPainted), false));
      assert.deepEqual(await visit('new.html', (page) => page.waitForFunction(hasPainted)), original);
    });

    it(`from ${source} has entries that import in plain Node, with no peer installed`, async () => {
      const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
      const entries = Object.keys(exports)
        .filter((path) => exports[path].types && path !== './react')
        .map((path) => `deferred-slot${path.slice(1)}`);
      const code = `for (const entry of ${JSON.stringify(entries)}) await import(entry); console.log((await import('deferred-slot')).slots.count, typeof document)`;
      assert.equal(await run(site, process.execPath, '--input-type=module', '-e', code), '0 undefined\n');
    });
  }

  describe('with a folder that it has migrated', () => {
    const network = testSite();

    it('passes the good pages, and names the cause on those that are broken on purpose', async (context) => {
      const site = sites['npm pack'];
      const folder = join(site, 'public');
      const command = (...words) =>
        promisify(execFile)('npx', ['deferred-slot', ...words], { cwd: site }).catch((failure) => failure);
      const pageWith = (body) =>
        network.fill(`<html><head></head><body><h1>Tides</h1>${body}<p>The end</p></body></html>`);
      const busted = `<script>document.write('<script src="{{ads}}/ad.js?zone=busted&cb=' + Math.random() + '"><\\/script>')</script>`;
      const library = served('function helper() {}; document.write("<b>Offer {{count}}</b>")');
      const pages = {
        'index.html': pageWith(`<center>${busted}</center><p>By ${adScript('zone=line&height=20')} today</p>`),
        'news/story.htm': pageWith(`<div style="float:right">${library}</div><p>Low water is at noon.</p>`),
        'news/calls.html': pageWith(`<div>${library}</div>`),
        'news/roomy.html': pageWith(`<div>${adScript('zone=roomy')}</div>`),
      };
      mkdirSync(join(folder, 'news'), { recursive: true });
      for (const [name, html] of Object.entries(pages)) writeFileSync(join(folder, name), html);
      await run(site, 'npx', 'deferred-slot', 'migrate', '--write', 'public');

      const edit = (name, old, text) =>
        writeFileSync(join(folder, name), readFileSync(join(folder, name), 'utf8').replace(old, text));
      edit('news/calls.html', '</deferred-slot>', '</deferred-slot><script>helper()</script>');
      edit('news/roomy.html', /<deferred-slot[^>]*>/, '<deferred-slot name="rail" size="300x600">');
      const server = await listen(express().use(express.static(folder)));
      context.after(server.close);
      const urls = Object.keys(pages).map((name) => `${server.origin}/${name}`);

      const withoutPeer = await command('check', urls[0]);
      assert.match(withoutPeer.stderr, /^deferred-slot: .*npm install --save-dev puppeteer-core\n$/);
      assert.equal(withoutPeer.code, 2);
      symlinkSync(resolve('node_modules/puppeteer-core'), join(site, 'node_modules/puppeteer-core'));

      const good = await command('check', ...urls.slice(0, 2));
      assert.match(good.stdout, /index.html: same as inline \(2 slots\)[^]*story.htm: same as inline \(1 slot\)/);
      assert.equal(good.code, undefined);
      assert.equal(network.requests.filter((request) => /\.js/.test(request)).length, 3);

      const broken = await command('check', ...urls.slice(2));
      assert.match(
        broken.stdout,
        /`helper` is not defined: the page uses what slot .* defines\n.*leave that tag inline/,
      );
      assert.match(broken.stdout, /content has moved next to slot `rail`.*\n.*correct its `size`/);
      assert.equal(broken.code, 1);
    });
  });

  it('has types that resolve, and that users can extend', async () => {
    const site = sites['npm pack'];
    await run('.', tool('attw'), packed.source, '--profile', 'esm-only');
    cpSync('test/built/consumer/types.tsx', join(site, 'types.tsx'));
    mkdirSync(join(site, 'node_modules/@types'), { recursive: true });
    for (const name of ['@types/react', 'csstype'])
      cpSync(join('node_modules', name), join(site, 'node_modules', name), { recursive: true });
    writeFileSync(join(site, 'scopes.ts'), snippet('recipes', 'ts'));
    for (const file of ['types.tsx', 'scopes.ts'])
      await run(site, tool('tsc'), '--noEmit', '--strict', '--module', 'nodenext', '--jsx', 'react-jsx', file);
  });

  it('runs the docs’ snippets for the helper, Vite, React and scopes', async (context) => {
    const site = sites['npm pack'];
    const [origin] = session.network.origins;
    const helped = await run(
      site,
      process.execPath,
      '--input-type=module',
      '-e',
      snippet('server-templates', 'js').replace('https://ads.example.net/show.js', `${origin}/gist.js?zone=helper`),
    );
    const files = {
      'vite.config.js': snippet('migrate', 'js'),
      'ad.jsx': snippet('frameworks', 'jsx').replace('https://ads.example.net/show.js', `${origin}/gist.js?zone=react`),
      'scopes.ts': snippet('recipes', 'ts'),
      'main.jsx': `import { createRoot } from 'react-dom/client'; import { Ad } from './ad.jsx'; import './scopes.ts';
        createRoot(document.querySelector('main')).render(<Ad />);`,
      'index.html': `<!doctype html><body><main></main>${adTag('gist', origin, { zone: 'plugin' })}<script type="module" src="/main.jsx"></script>`,
    };
    for (const [name, text] of Object.entries(files)) writeFileSync(join(site, name), text);
    for (const name of ['react', 'react-dom'])
      symlinkSync(resolve('node_modules', name), join(site, 'node_modules', name));
    await run(site, tool('vite'), 'build');
    writeFileSync(join(site, 'dist/helper.html'), `<!doctype html>${helped}`);
    const server = await listen(
      express()
        .use(express.static(join(site, 'dist')))
        .use('/js', express.static(join(site, 'node_modules/deferred-slot/dist'))),
    );
    context.after(server.close);

    for (const [name, zones] of [
      ['helper.html', ['helper']],
      ['index.html', ['react', 'plugin']],
    ]) {
      const page = await session.open(`${server.origin}/${name}`);
      await page.waitForFunction(
        (count) => document.querySelectorAll('[state=filled]').length === count,
        {},
        zones.length,
      );
      assert.deepEqual(
        await page.$$eval('deferred-slot [data-mock-ad]', (ads) => ads.map((ad) => ad.dataset.mockAd)),
        zones,
      );
      assert.deepEqual(page.errors, []);
    }
  });

  it('has write and compat entries that draw an ad, with neither Lit nor postscribe inside', async (context) => {
    const site = sites['npm pack'];
    const folder = join(site, 'writers');
    const tag = (zone) =>
      JSON.stringify(adTag('revive', session.network.origins[0], { zone, hops: 2 })).replaceAll('<', '\\x3c');
    const files = {
      'write.ts': `import { write } from 'deferred-slot/write'; write(document.querySelector('main')!, ${tag('write')});`,
      'compat.ts': `import postscribe from 'deferred-slot/compat'; postscribe('#ad', ${tag('compat')});`,
      'write.html': '<main></main><script type="module" src="/write.ts"></script>',
      'compat.html': '<main id="ad"></main><script type="module" src="/compat.ts"></script>',
      'vite.config.js': `export default { build: { sourcemap: true, rolldownOptions: { input: ['write.html', 'compat.html'] } } }`,
    };
    mkdirSync(folder);
    for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
    await run(folder, tool('tsc'), '--noEmit', '--strict', '--module', 'nodenext', 'write.ts', 'compat.ts');
    await run(folder, tool('vite'), 'build');
    assert.equal(await run(site, process.execPath, '-p', 'typeof require("deferred-slot/compat")'), 'function\n');

    const dist = join(site, 'node_modules/deferred-slot/dist');
    const assets = join(folder, 'dist/assets');
    const bundledMaps = readdirSync(assets).filter((name) => name.endsWith('.map'));
    assert.ok(bundledMaps.length >= 2);
    for (const map of [...bundledMaps.map((name) => join(assets, name)), join(dist, 'deferred-slot-compat.js.map')]) {
      const { sources } = JSON.parse(readFileSync(map, 'utf8'));
      assert.doesNotMatch(
        sources.join(),
        /node_modules\/(@lit|lit|postscribe|prescribe)|postscribe-writer|src\/node/,
        map,
      );
    }

    const classic = `<main id="ad"></main><script src="/js/deferred-slot-compat.js"></script><script>postscribe('#ad', ${tag('classic')})</script>`;
    writeFileSync(join(folder, 'dist/classic.html'), classic);
    const server = await listen(
      express()
        .use(express.static(join(folder, 'dist')))
        .use('/js', express.static(dist)),
    );
    context.after(server.close);
    for (const name of ['write', 'compat', 'classic']) {
      const page = await session.open(`${server.origin}/${name}.html`);
      await page.waitForSelector(`main [data-mock-ad=${name}]`);
      assert.deepEqual([page.errors, await page.evaluate(() => !customElements.get('deferred-slot'))], [[], true]);
    }
  });

  it('has browser entries with nothing of the server’s, and with the notices of what they bundle', () => {
    const dist = join(packed.site, 'node_modules/deferred-slot/dist');
    const read = (file) => readFileSync(join(dist, file), 'utf8');
    const files = new Set([
      ...['', '-postscribe', '-inspector', '-compat'].map((part) => `deferred-slot${part}.js`),
      ...['index', 'write', 'compat', 'postscribe', 'inspector', 'react'].map((name) => `module/${name}.js`),
    ]);
    // The set grows as it is walked, by the chunks that each file imports.
    for (const file of files) {
      for (const [, path] of read(file).matchAll(/^(?:import|export) [^\n"]*"(\.[^"]+)";$/gm))
        files.add(join(file, '..', path));
      assert.doesNotMatch(read(file), /from ["'](node:|parse5|acorn)/, file);
      // A file that only passes exports on has no source map.
      if (existsSync(join(dist, `${file}.map`)))
        assert.doesNotMatch(JSON.parse(read(`${file}.map`)).sources.join(), /src\/node/, file);
    }
    assert.ok([...files].some((file) => file.startsWith('module/chunks/')));
    for (const file of ['deferred-slot.js', 'deferred-slot-inspector.js', 'THIRD-PARTY-NOTICES.txt'])
      assert.match(read(file), /Copyright.*2017 Google LLC/, file);
    for (const file of ['deferred-slot-postscribe.js', 'module/chunks/postscribe-writer.js'])
      assert.match(read(file), /Krux Digital[^]*Permission is hereby granted/, file);

    const chunks = readdirSync(join(dist, 'module/chunks'));
    const withHosts = chunks.filter(
      (name) => name.endsWith('.js') && read(`module/chunks/${name}`).includes('node_modules/third-party-web/'),
    );
    assert.equal(withHosts.length, 1);
    for (const file of ['THIRD-PARTY-NOTICES.txt', `module/chunks/${withHosts[0]}`])
      assert.match(read(file), /third-party-web\n\nThe MIT License/, file);
  });
});
