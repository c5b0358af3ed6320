import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { before, describe, it } from 'node:test';
import { parse } from 'acorn';
import { JSDOM } from 'jsdom';
import { codeBlocks } from '../support/code-blocks.js';
import { installedPackage, run } from '../support/installed-package.js';

const PATHS = ['', '/dist/postscribe', '/dist/postscribe.js', '/dist/postscribe.min', '/dist/postscribe.min.js'].map(
  (path) => `postscribe${path}`,
);
const TAG = '<p><script>document.write("<b>Buy now</b>")</script></p>';

describe('the package, installed as postscribe by the docs’ snippet,', () => {
  const installed = installedPackage();
  const { site } = installed;
  const require = createRequire(join(site, 'index.js'));

  before(async () => {
    const file = join(site, 'package.json');
    const manifest = JSON.parse(readFileSync(file, 'utf8'));
    const added = JSON.parse(codeBlocks(readFileSync('docs/from-postscribe.md', 'utf8'), 'json')[0]);
    const dependencies = { ...manifest.dependencies, ...added.dependencies };
    writeFileSync(file, JSON.stringify({ ...manifest, ...added, dependencies }));
    await run(site, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund');
    installed.link('jsdom');
  });

  it('is the same function under both names, with one queue for all its files', () => {
    const postscribe = require('deferred-slot/compat');
    assert.equal(require('postscribe'), postscribe);
    assert.equal(require('deferred-slot/dist/compat/index.cjs'), postscribe);
    for (const path of [...PATHS, 'postscribe/dist/postscribe.max.js'])
      assert.equal(require(path).queue, postscribe.queue, path);
  });

  it('writes under jsdom, however it is imported', async () => {
    const code = `
      import { createRequire } from 'node:module';
      import { JSDOM } from 'jsdom';
      const { window } = new JSDOM('', { runScripts: 'dangerously' });
      Object.assign(globalThis, { window, document: window.document });
      const copies = ${JSON.stringify(PATHS)}.map(createRequire(import.meta.url));
      for (const name of ['deferred-slot/compat', 'postscribe']) copies.push((await import(name)).default);
      for (const postscribe of copies) postscribe(document.body, ${JSON.stringify(TAG)});
      console.log(document.querySelectorAll('p > b').length);`;
    assert.equal(await run(site, process.execPath, '--input-type=module', '-e', code), `${PATHS.length + 2}\n`);
  });

  it('has files that define the global when a site copies them', () => {
    for (const path of ['postscribe/dist/postscribe.js', 'postscribe/dist/postscribe.min.js']) {
      const { window } = new JSDOM('', { runScripts: 'dangerously' });
      window.eval(readFileSync(require.resolve(path), 'utf8'));
      window.postscribe(window.document.body, TAG);
      assert.equal(window.document.querySelector('p > b').textContent, 'Buy now');
    }
  });

  it('is found without `exports`, and read as ES2019, as by webpack 4', () => {
    for (const path of ['deferred-slot/compat', ...PATHS]) {
      // Node, too, ignores `exports` when it is given a folder's path.
      const source = readFileSync(require.resolve(`./node_modules/${path}`), 'utf8');
      assert.doesNotThrow(() => parse(source, { ecmaVersion: 2019 }), path);
      assert.doesNotMatch(source, /\brequire\(|[^\t\n -~]/, path);
    }
  });

  it('has types under both names', async () => {
    const code = `import named from 'postscribe'; import compat from 'deferred-slot/compat';
      named('#ad', 'tag', { timeout: 1 }).cancel();
      // @ts-expect-error -- not an option
      compat('#ad', 'tag', { timeOut: 1 });`;
    writeFileSync(join(site, 'types.cts'), code);
    await run(site, resolve('node_modules/.bin/tsc'), '--noEmit', '--strict', '--module', 'nodenext', 'types.cts');
  });
});
