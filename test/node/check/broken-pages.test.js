import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { assertEachOnce, checker } from './checker.js';
import { adScript, inHead, LOADER, page, served, slot, template, testSite } from './site.js';

const named = (name, tag, attributes = 'layout="contents"') => slot(tag, `name="${name}" ${attributes}`);
const sound = (zone) => `<div>${named(zone, adScript(`zone=${zone}`))}</div>`;

/** Each page, and for each finding that it must get, and no others, its kind and its words. */
const BROKEN = {
  'the page calls what a tag defines': [
    page(
      `${sound('top')}${named('rail', served('function helper() {}; document.write("Ad")'))}<script>helper()</script>`,
    ),
    ['error', /`helper` is not defined: the page uses what slot `rail` defines\n.*cure: leave that tag inline/],
  ],
  'the page looks for what a tag writes': [
    page(
      `${sound('top')}${named('rail', '<b id="offer">Ad</b>')}<script>document.getElementById('offer').focus()</script>`,
    ),
    ['error', /the page looks for `#offer` before slot `rail` has written it/],
  ],
  'the page quietly does without what a tag defines': [
    page(
      `${named('rail', '<script>var rate = 7</script>Ad')}<p><script>if (window.rate) document.write('Rate')</script></p>`,
    ),
    ['content', /outside its slots, the page lacks the text "Rate"/],
  ],
  'a tag reads a zone that the page has since changed': [
    page(`<script>zone = 1234567890</script>
      ${named('rail', `<script>document.write('<script src="{{ads}}/ad.js?zone=' + zone + '&r=' + Math.random() + '"><\\/script>')</script>`)}
      <script>zone = 9876543210</script>`),
    ['request', /slot `rail` asks .*ad\.js with `zone=9876543210`, and inline with `zone=1234567890`/],
  ],
  'a tag runs before the one that it depends on, as the loader has warned': [
    page(`${named('first', served('window.offer = "Boats"; document.write("Ad")', 'latency=1500'))}
      ${named('rail', '<script>document.write(window.offer || "None")</script>', 'layout="contents" after="off"')}`),
    [
      'tree',
      /slot `rail` has the text "None" where inline it has the text "Boats"\n.*after[^]*warning: slot `rail`: ran before/,
    ],
  ],
  'a tag no longer sends its beacon': [
    page(`<script>counts = true</script>${sound('top')}
      ${named('rail', served(`document.write('Ad'); if (counts) navigator.sendBeacon('{{ads}}/beacon?seen')`))}<script>counts = false</script>`),
    ['request', /slot `rail` never asks for .*beacon\?seen/],
  ],
  'a tag writes something else, into a frame of its own': [
    page(`<script>offer = 'Boats'</script>
      ${named('rail', '<iframe id="f"></iframe><script>f.contentDocument.write(offer); f.contentDocument.close()</script>')}
      <script>offer = 'Cars'</script>`),
    ['tree', /slot `rail` has the text "Cars" where inline it has the text "Boats"/],
  ],
  'a tag opens an element that the page closes': [
    page(`${named('rail', '<script>document.write("<center>Ad")</script>')}<p>Inside</p></center>`),
    ['tree', /slot `rail` opens a <center> that the page closes/],
  ],
  'a fallback hides a tag that fails only in its slot': [
    page(`<script>ready = true</script><deferred-slot name="rail">${template('<script>if (ready) document.write("Ad")</script>')}
      ${template('<b>Subscribe</b>', 'slot="fallback"')}</deferred-slot><script>ready = false</script>`),
    ['outcome', /slot `rail` shows no ad \(empty.*and inline it shows one/],
  ],
  'a fallback hides that an image is never asked for': [
    page(`<script>ready = true</script><deferred-slot name="rail">
      ${template(`<script>if (ready) document.write('<img src="{{ads}}/creative.svg?n=1">')</script>`)}
      ${template('<b>Subscribe</b>', 'slot="fallback"')}</deferred-slot><script>ready = false</script>`),
    ['request', /slot `rail` never asks for .*creative\.svg/],
  ],
  'the second tag of a waterfall hides that the first has timed out': [
    page(`<deferred-slot name="rail" layout="contents">${template('<p></p><script>var box = document.currentScript.previousSibling; setTimeout(() => box.append("Ad"), 2500)</script>', 'timeout="200"')}
      ${template(adScript('zone=second'))}</deferred-slot>`),
    ['outcome', /tag 1 of slot `rail` shows no ad \(timeout.*\n.*give it `timeout="3s"`/],
  ],
  'an isolated tag needs the page': [
    page(
      `<script>function show() { document.write('Ad') }</script>${named('rail', '<script>show()</script>', 'isolate="sandbox"')}`,
    ),
    ['error', /`show` is not defined: slot `rail` throws it.*\n.*`isolate="off"`/],
    ['outcome', /slot `rail` shows no ad/],
  ],
  'a frame cuts its ad': [
    page(named('rail', adScript('zone=1&height=250'), 'isolate="frame" size="300x100"')),
    ['size', /is 300×250, and its frame cuts it to 300x100/],
  ],
  'a slot reserves too much, and pushes the next ad down': [
    page(`${named('rail', adScript('zone=1'), 'size="300x600"')}<p>Text</p>${sound('foot')}`),
    ['moved', /next to slot `rail`: the text "Text" stands \d+ px lower.*\n.*reserves 300x600 for an ad of 300×100/],
  ],
  'a slot at the end of one column moves the footer, and the slot nearer to it does not': [
    page(
      `<div style="display:flex"><div>${named('rail', adScript('zone=1'), 'size="300x600"')}</div>${sound('foot')}</div>`,
    ),
    ['moved', /next to slot `rail`: the text "The end" stands \d+ px lower.*\n.*correct its `size` to "300x100"/],
  ],
  'a slot pushes the ad of the very next one down': [
    page(`${named('rail', adScript('zone=1'), 'size="300x600"')}${sound('foot')}`),
    ['moved', /next to slot `rail`: another ad stands \d+ px lower/],
  ],
  'two slots move the text together, so that neither is blamed': [
    page(
      `<div style="display:flex">${['top', 'foot'].map((name) => `<div>${named(name, adScript(`zone=${name}`), 'size="300x600"')}</div>`).join('')}</div>`,
    ),
    ['moved', /no one slot is the cause: the text "The end" stands \d+ px lower/],
  ],
  'content is missing, and a slot moves other content too': [
    page(`${named('rail', adScript('zone=1'), 'size="300x600"')}<p>Text</p>
      ${named('rate', '<script>var rate = 7</script>Ad')}<p><script>if (window.rate) document.write('Rate')</script></p>`),
    ['content', /lacks the text "Rate"/],
    ['moved', /next to slot `rail`: the text "Text"/],
  ],
  'the page calls what a tag in the head defines': [
    page(`${sound('top')}<script>helper()</script>`, inHead(served('function helper() {}'), 'name="kit"')),
    ['error', /the page uses what slot `kit` defines\n.*`--exclude localhost`/],
  ],
  'a page whose only tag is in the head has no loader': [
    page('', inHead(served('0'))).replace(LOADER, ''),
    ['loader', /the page does not request it/],
  ],
  'a slot breaks a line': [
    page(
      `${sound('top')}<p>Brought to you by ${named('rail', '<script>document.write("Boats")</script>', '')} today</p>`,
    ),
    ['position', /the ad in slot `rail` stands \d+ px lower and \d+ px further left.*\n.*layout="contents"/],
  ],
  'a child selector no longer shows, sizes or colours the ad': [
    page(
      `<div class="ad">${named('one', '<i>Ad</i>')}</div><div class="ad">${named('two', '<b>Ad</b>')}</div>
      <div class="ad">${named('three', 'Ad <u>Offer</u>')}</div>`,
      '<style>.ad > i { color: red } .ad > b { font-size: 40px } u { display: none } .ad > u { display: inline }</style>',
    ),
    ['style', /slot `three`, the text "Offer" does not show, and inline it does/],
    ['style', /slot `one`, the text "Ad" has color: rgb\(0, 0, 0\), and inline rgb\(255, 0, 0\)/],
    ['size', /the ad in slot `two` is \d+×\d+, and inline \d+×\d+/],
  ],
  'a template lacks the nonce': [
    page(named('rail', '<b>Ad</b>')).replace('async', 'async nonce="n0"'),
    ['outcome', /slot `rail` shows no ad \(blocked.*\n.*give its <template> the nonce/],
  ],
  'the loader is not there': [
    page(sound('top')).replace('/deferred-slot.js', '/js/deferred-slot.js'),
    ['loader', /\/js\/deferred-slot\.js answers with status 404\n.*cure: copy/],
  ],
  'the page has no loader': [page(sound('top')).replace(LOADER, ''), ['loader', /the page does not request it/]],
};

describe('check, on broken pages', () => {
  const check = checker();
  const site = testSite();

  for (const [name, [html, ...expected]] of Object.entries(BROKEN)) {
    it(`finds that ${name}`, async () => {
      const { verdict, findings, slots, text } = await check(site.serve(html));
      assert.equal(verdict, 'different', text);
      assert.deepEqual(
        findings.map(({ kind }) => kind),
        expected.map(([kind]) => kind),
        text,
      );
      for (const [, words] of expected) assert.match(text, words);
      const blamed = slots.filter((one) => one.verdict === 'different').map((one) => one.name);
      assert.ok(!blamed.includes('top') && !blamed.includes('foot'), text);
      assertEachOnce(site.requests);
    });
  }
});
