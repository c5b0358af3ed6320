import { expect } from '@open-wc/testing';
import { expectSameAsInline } from '../../support/compare-with-inline.js';
import { external, raw, script, slot, write } from '../../support/markup.js';
import { openPage } from '../../support/open-page.js';

const slow = (delay, body) => ({ delay, body });
const CORS = { 'access-control-allow-origin': '*' };
const files = {
  'a.js': slow(40, 'log("a")'),
  'size.js': { body: 'log(box.offsetWidth == 33)', headers: CORS },
  's.css': slow(120, '#box { width: 33px }'),
  'writer.js': `${write(script('log(1)'))} log(document.readyState + document.scripts[document.scripts.length - 1].text)`,
  'f.html': slow(120, 'creative'),
};
const NEXT = script('log("next")');
const BOX = '<div id="box">x</div>';
const SIZE = BOX + script('log(box.offsetWidth == 33)');
const sheet = (attributes) => `<link href="{{ads}}/s.css" onload="window.hasCome = true" ${attributes}>`;
const ON_LOAD = script('addEventListener("load", function () { log("load") })');

/** Inline, each browser does with these what it makes of the HTML standard. */
const CASES = {
  'an address that cannot be parsed': `<script src="https://[HOST]/a.js" onerror="this.after('failed')"></script>${NEXT}`,
  'an empty address': `<script src="">log("text")</script>${NEXT}`,
  'a script for another event': `<script for="player" event="onclick" src="data:,log('a')"></script><script for="x" event="y">log(1)</script>${NEXT}`,
  'a script for the window’s load': external('a.js', 'for=" WINDOW " event="onload()"') + NEXT,
  'a script with only one of the two': external('a.js', 'for="player"') + NEXT,
  'white space round a type': external('a.js', 'type=" text/javascript\n"') + NEXT,
  'a type of white space alone': external('a.js', 'type=" "') + NEXT,
  'a type with a no-break space': external('a.js', 'type="&nbsp;text/javascript"') + NEXT,
  'a type with a parameter': external('a.js', 'type="text/javascript;charset=utf-8"') + NEXT,
  'white space before a language': `<script language=" javascript" src="data:,log('a')"></script>${NEXT}`,
  'white space after a language': `<script language="javascript " src="data:,log('a')"></script>${NEXT}`,
  'an empty type beside a language': external('a.js', 'type="" language="vbscript"') + NEXT,
  'white space round module': `<script type=" module ">log("module")</script>${NEXT}`,
  'an external script in SVG': `<svg><script href="{{ads}}/a.js"></script></svg>${NEXT}`,
  'one with the older attribute': `<svg><script xlink:href="{{ads}}/a.js"></script></svg>${NEXT}`,
  'one that closes itself': `<svg><script href="{{ads}}/a.js"/><g/></svg>${NEXT}`,

  'an import in a style element': `<style>@import url({{ads}}/s.css);</style>${SIZE}`,
  'a sheet with several relations': sheet('rel="stylesheet nofollow"') + SIZE,
  'a sheet for a medium that matches': sheet('rel=stylesheet media="(min-width: 1px)"') + SIZE,
  'a sheet for another medium': sheet('rel=stylesheet media="(max-width: 1px)"') + script('log(window.hasCome)'),
  'an alternative sheet': sheet('rel="alternate stylesheet" title=x') + script('log(window.hasCome)'),
  'a sheet ahead of a deferred script': sheet('rel=stylesheet') + BOX + external('size.js', 'defer'),
  'a sheet ahead of a module': sheet('rel=stylesheet') + BOX + external('size.js', 'type=module'),

  'a deferred script, which is in the tree before it runs':
    external('a.js', 'defer id=d data-zone=7') +
    script('log(d.dataset.zone + d.type); d.onload = function () { log(this === d) }'),
  'a deferred script that is taken out again': external('a.js', 'defer id=d') + script('d.remove()'),
  'a deferred script that is moved': `<p id="p">${external('a.js', 'defer')}</p><i id="i"></i>${script('i.append(p)')}`,
  'a deferred script whose address is changed before it runs':
    external('a.js', 'defer id=d onload="log(1)"') +
    external('size.js', 'defer id=e') +
    BOX +
    script(`d.src = '{{ads}}/writer.js'; e.setAttribute('src', '{{ads}}/writer.js')`),
  'a syntax error, which has the same message':
    script(
      `onerror = function (message) { log(message) }; addEventListener('error', function (event) { log(event.message + event.error.message) })`,
    ) +
    script('a b') +
    script('log(String(onerror).includes("log"))'),
  'an import in capitals': `<style>@IMPORT url({{ads}}/s.css);</style>${SIZE}`,
  'load, which waits for a frame with a document of its own': `<iframe srcdoc="<img src='{{ads}}/f.html'>" onload="log('frame')"></iframe>${ON_LOAD}`,
  'an inline module, which is there too': `<script type=module id=m>log("module")</script>${script('log(m.text)')}`,
  'a written script, which is there at once':
    script(`${write(external('a.js', 'id=w'))} w.onload = function () { log('loaded') }`) + NEXT,
  'an injected script, which is in the list':
    script(`var before = document.scripts.length, s = document.createElement('script');
    s.text = 'log(document.scripts.length - before)'; document.body.append(s); s.remove()`),

  'a script that has written one, and is still in a page that is loading': external('writer.js'),

  'load, which waits for a frame': `<iframe src="{{ads}}/f.html" onload="log('frame')"></iframe>${ON_LOAD}`,
  'load, which waits for a sheet': `${BOX}${script('onload = function () { log(box.offsetWidth == 33) }')}${sheet('rel=stylesheet')}`,
  'load, which waits for a script that was removed':
    script(`var s = document.createElement('script'); s.src = '{{ads}}/a.js'; document.head.append(s); s.remove()`) +
    ON_LOAD,
  'load, which waits for a script from a fragment':
    script(
      `document.head.append(document.createRange().createContextualFragment('<script src="{{ads}}/a.js"><\\/script>'))`,
    ) + ON_LOAD,
  'load, which waits for no script that was only made':
    script(`document.createElement('script').src = '{{ads}}/a.js'`) + ON_LOAD,
  'pageshow, which follows load':
    script(
      `onpageshow = function (event) { log(event.type + event.persisted) }; addEventListener('pageshow', function () { log(document.readyState) })`,
    ) + ON_LOAD,
};

describe('the standard’s rules for scripts hold as inline for', () => {
  for (const [name, tag] of Object.entries(CASES)) it(name, () => expectSameAsInline([tag], { files }));
});

describe('load is not kept waiting by', () => {
  const made = `var s = document.createElement('script'); s.text = 'log("ran")'; document.body.append(s);`;
  for (const [name, tag] of Object.entries({
    'an address given to a script that has run': script(`${made} s.src = '{{ads}}/a.js'`),
    'a sheet of another type': '<link rel="stylesheet" type="text/less" href="{{ads}}/silent.html">',
    'a blank frame': '<iframe src="about:blank"></iframe><iframe src="javascript:\'\'"></iframe>',
    'a frame that is removed': `<iframe id="f" src="{{ads}}/silent.html"></iframe>${script('setTimeout(function () { f.remove() }, 50)')}`,
  })) {
    it(name, async () => {
      const page = await openPage(slot('timeout=600s', raw(tag + ON_LOAD)), {
        files: { ...files, 'silent.html': { hang: true } },
      });
      await page.until(() => page.logs().includes('load'));
      expect(await page.requests()).not.to.include('a.js');
    });
  }
});

describe('a script that an optimiser or a consent manager has retyped', () => {
  it('is named in the report, and is not run', async () => {
    const types = ['text/plain', 'rocketlazyloadscript', 'litespeed/javascript', '4f2a-text/javascript'];
    const tag = [...types, 'application/ld+json', 'text/template'].map(
      (type) => `<script type="${type}">log(1)</script>`,
    );
    const page = await openPage(slot('settle=0', raw(tag.join(''))));
    const [{ warnings }] = (await page.settled()).attempts;
    expect(warnings.map((warning) => /type="(.*?)"/.exec(warning)[1])).to.deep.equal(types);
    expect(page.logs()).to.be.empty;
  });
});
