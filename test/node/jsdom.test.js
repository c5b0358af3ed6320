// People test their pages under jsdom, which has neither a streaming parser nor `reportError`.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { describe, it } from 'node:test';
import { JSDOM, ResourceLoader, VirtualConsole } from 'jsdom';
import { CREATIVE, script, write, WRITES_CREATIVE } from '../support/markup.js';

const OURS = 'dist/compat/dist/postscribe.js';
const ORIGINAL = 'node_modules/postscribe/dist/postscribe.js';

const external = (name) => `<script src="/${name}"></script>`;
const FILES = { '/ad.js': write(CREATIVE), '/chain.js': write(`<p>${external('ad.js')}`) + write('tail</p>') };

class Files extends ResourceLoader {
  fetch(url) {
    const text = FILES[new URL(url).pathname];
    const answer = text ? Promise.resolve(Buffer.from(text)) : Promise.reject(new Error('not found'));
    return Object.assign(answer, { abort() {} });
  }
}

/** A loaded page that runs `library` inside its window, as Jest does. */
async function open(library, { body = '<div id="box"></div>', ...options } = {}) {
  const { window } = new JSDOM(`<!doctype html><body>${body}`, {
    url: 'http://127.0.0.1/',
    runScripts: 'dangerously',
    resources: new Files(),
    virtualConsole: new VirtualConsole(),
    ...options,
  });
  await new Promise((resolve) => window.addEventListener('load', resolve));
  window.eval(`var logs = []; ${readFileSync(library, 'utf8')}`);
  return window;
}

/** What a test would see, on return and at the end. */
async function outcomeOf(library, html, { hooks, ...options } = {}) {
  const window = await open(library, options);
  const seen = () => `${window.document.body.innerHTML} ${window.logs}`;
  const error = ({ msg }) => window.logs.push(msg.replace(/ - .*/, ''));
  let onReturn;
  await new Promise((done) => {
    window.postscribe('#box', html, { ...hooks, error, done });
    onReturn = seen();
  });
  return { onReturn, atEnd: seen() };
}

describe('under jsdom, postscribe() gives what the original does for', () => {
  const CASES = {
    markup: ['<p class="a">one<b>two</b></p>three<!-- four --><img alt="five">'],
    'an inline script': [`<div>${WRITES_CREATIVE}</div>end`],
    'nested writes': [script(write(`<p>${WRITES_CREATIVE}`) + `document.writeln('a', 1); logs.push('end')`) + 'b</p>'],
    'a tag that is cut across writes': [script(write('<a hr') + write('ef="#x">go</') + write('a>'))],
    'a script that is cut across writes': [script(write('<scr') + write('ipt>logs.push(1)</scr') + write('ipt>end'))],
    'a script that fills an element': [`<p id="p"></p>${script('p.append("made")')}<i>after</i>`],
    'a chain of external scripts': [`${external('chain.js')}end`],
    'a script that is missing': [`${external('missing.js')}end`],
    'a script that throws': [`${script('throw new Error("oops")')}end`],
    'a script that is data': ['<script type="text/template"><b>no</b></script>end'],
    'a function': [(doc) => doc.write(CREATIVE)],
    rows: [`<tr><td>${WRITES_CREATIVE}</td></tr>`, { body: '<table><tbody id="box"></tbody></table>' }],
    'a target that has content': [CREATIVE, { body: '<div id="box">kept</div>' }],
    'a window that runs no scripts': [`a${WRITES_CREATIVE}b`, { runScripts: 'outside-only' }],
    'a hook that changes tokens': [
      `<img src="a">${WRITES_CREATIVE}`,
      { hooks: { beforeWriteToken: (token) => token.tagName !== 'img' && token } },
    ],
  };
  for (const [name, [html, options]] of Object.entries(CASES)) {
    it(name, async () => {
      const expected = await outcomeOf(ORIGINAL, html, options);
      assert.doesNotMatch(expected.atEnd, /id="box"><\//);
      assert.deepEqual(await outcomeOf(OURS, html, options), expected);
    });
  }
});

describe('under jsdom, postscribe()', () => {
  it('builds the parser’s tree wherever the writes are cut, and runs each script once', async () => {
    const window = await open(OURS);
    const { box } = window;
    const counted = script('logs.push(1)');
    for (const html of [
      `<b><p>a${counted}</b>b</p>`,
      `<table><tr><td>1${counted}</td></tr>x<i>y</i></table>`,
      `a &amp; b < c<template><b>t</b></template><svg><g/></svg>${counted}<textarea><b></textarea>`,
    ]) {
      const expected = Object.assign(window.document.createElement('div'), { innerHTML: html }).innerHTML;
      for (let cut = 0; cut < html.length; cut++) {
        box.replaceChildren();
        window.logs.length = 0;
        window.postscribe(box, (doc) => [html.slice(0, cut), html.slice(cut)].forEach((text) => doc.write(text)));
        assert.deepEqual([box.innerHTML, window.logs.length], [expected, 1], `cut at ${cut}`);
      }
    }
  });

  it('reports what a hook or a function throws as itself, and goes on', async () => {
    const window = await open(OURS);
    const reported = [];
    window.addEventListener('error', ({ error }) => reported.push(error));
    const thrown = new window.Error('mine');
    const fail = () => {
      throw thrown;
    };
    window.postscribe('#box', 'a', fail);
    window.postscribe('#box', fail, { error() {} });
    window.postscribe('#box', 'b');
    assert.deepEqual([reported, window.box.innerHTML], [[thrown, thrown], 'ab']);
  });

  // Each counts the `error` listeners that pass through its wrapper, and with one there lets an uncaught error pass.
  it('adds no error listener that Jest would count', async () => {
    const types = [];
    function beforeParse(window) {
      const { addEventListener } = window;
      window.addEventListener = (type, ...rest) => {
        types.push(type);
        addEventListener.call(window, type, ...rest);
      };
    }
    const window = await open(OURS, { beforeParse });
    await new Promise((done) => window.postscribe('#box', external('ad.js'), done));
    assert.ok(!types.includes('error'));
  });

  it('adds none that Vitest would count, whose window is a copy of jsdom’s', () => {
    const code = `
      const { JSDOM } = require('jsdom');
      const { window } = new JSDOM('', { runScripts: 'dangerously' });
      for (const name of Object.getOwnPropertyNames(new JSDOM().window))
        if (!name.endsWith('Storage') && (!(name in globalThis) || name.startsWith('Event'))) globalThis[name] = window[name];
      globalThis.window = globalThis;
      Object.defineProperty(document, 'defaultView', { value: globalThis });
      globalThis.addEventListener = (type) => type === 'error' && console.log('counted');
      globalThis.removeEventListener = () => {};
      require('./${OURS}')(document.body, 'a', () => console.log(document.body.innerHTML));`;
    assert.equal(execFileSync(process.execPath, ['-e', code], { encoding: 'utf8' }), 'a\n');
  });

  it('takes the writes of a timer, and of inline code that an external script has written', async () => {
    FILES['/writes-inline.js'] = write(script(write('inner') + 'written()'));
    for (const html of [script(`setTimeout(() => { ${write('inner')} written() })`), external('writes-inline.js')]) {
      const window = await open(OURS);
      await new Promise((written) => Object.assign(window, { written }).postscribe('#box', html));
      assert.equal(window.box.lastChild.data, 'inner');
    }
  });

  it('works where only `window` and `document` are globals, and lets the process end', () => {
    const code = `
      const { window } = new (require('jsdom').JSDOM)('<p id="box"></p>', { runScripts: 'dangerously' });
      Object.assign(globalThis, { window, document: window.document });
      require('./${OURS}')('#box', ${JSON.stringify(`a${WRITES_CREATIVE}`)}, () => console.log(window.box.lastChild.outerHTML));`;
    assert.equal(execFileSync(process.execPath, ['-e', code], { encoding: 'utf8' }), `${CREATIVE}\n`);
  });
});
