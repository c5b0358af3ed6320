import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { assertEachOnce, checker } from './checker.js';
import { adScript, from, inHead, LOADER, page, served, slot, template, testSite } from './site.js';

describe('check, on good pages', () => {
  const check = checker();
  const site = testSite();
  const asked = (pattern) => site.requests.filter((request) => pattern.test(request)).length;

  /** Also asserts that the ad server has heard no request twice. */
  async function expectSame(content, states) {
    const result = await check(site.serve(content));
    assert.equal(result.verdict, 'same', result.text);
    assert.deepEqual(
      result.slots.map(({ state }) => state),
      states,
      result.text,
    );
    assertEachOnce(site.requests);
    return result;
  }
  const filled = (count) => Array(count).fill('filled');

  it('requests each ad once, whatever random numbers and times are in addresses and trees', async () => {
    const busted = (zone, number) =>
      `<script>document.write('<script src="{{ads}}/ad.js?zone=${zone}&latency=${40 - zone * 5}&cb=' + ${number} + '"><\\/script>')</script>`;
    const tags = [
      busted(1, 'Math.floor(Math.random() * 99999999999)'),
      busted(2, 'Math.floor(Math.random() * 1000)'),
      busted(3, 'new Date().getMilliseconds() + "." + Date.now()'),
      busted(4, 'crypto.randomUUID() + crypto.getRandomValues(new Uint8Array(1))'),
      busted(5, 'Math.round(performance.now()) + "-" + (Date.now() - performance.timing.navigationStart)'),
      `<script>var id = Math.random().toString(36).slice(2, 6); document.write('<p id="' + id + '">' + Date() + '</p>')</script>`,
      served(`document.write('<b>' + 'Offer '.repeat(1 + Math.random() * 20) + '{{count}}</b>')`),
    ];
    const result = await expectSame(page(tags.map((tag) => `<div>${slot(tag)}</div>`).join('')), filled(7));
    assert.deepEqual([asked(/ad\.js/), asked(/creative/), asked(/code\.js/)], [5, 5, 1]);
    assert.deepEqual(Object.values(result.times).flatMap(Object.values).map(Number.isInteger), Array(4).fill(true));
  });

  it('replays frames, beacons, redirects, JSONP and fetched ads', async () => {
    const tags = [
      `<script>document.write('<iframe src="{{ads}}/frame?r=' + Math.random() + '"></iframe>')</script>`,
      `<script src="{{ads}}/redirect?zone=moved"></script>`,
      `<b>Sponsor</b><script>navigator.sendBeacon('{{ads}}/beacon?seen=' + Date.now(), 'x');
        addEventListener('pagehide', () => navigator.sendBeacon('{{ads}}/beacon?left'))</script>`,
      `<p id="jsonp"></p><script>$.getJSON('{{ads}}/jsonp.js?callback=?', (n) => $('#jsonp').text('Offer ' + n))</script>`,
      `<p id="bid"></p><script>fetch('{{ads}}/bid', { method: 'POST', headers: { 'x-zone': 1 }, body: Math.random() })
        .then((answer) => answer.text()).then((text) => { document.getElementById('bid').textContent = text })</script>`,
      `<p id="worker"></p><script>new Worker(URL.createObjectURL(new Blob(['postMessage(1e9 + Math.floor(Math.random() * 1e9))'])))
        .onmessage = ({ data }) => { window['got' + data] = (n) => { document.getElementById('worker').textContent = n };
        document.head.appendChild(document.createElement('script')).src = '{{ads}}/jsonp.js?callback=got' + data }</script>`,
      served(`var frame = document.createElement('iframe'); document.currentScript.after(frame);
        frame.contentDocument.write('<b>Friendly {{count}} ' + Math.random() + '</b>'); frame.contentDocument.close()`),
      served(
        `var holder = document.currentScript.parentNode; setTimeout(() => holder.append('Appended {{count}}'), 100)`,
      ),
    ];
    const body = tags.map((tag) => `<div>${slot(tag)}</div>`).join('');
    await expectSame(page(body, '<script src="/jquery.js"></script>'), filled(8));
    assert.deepEqual([asked(/^GET \/frame/), asked(/in-frame/), asked(/seen/), asked(/jsonp/)], [1, 1, 1, 2]);
  });

  it('passes tags that fail as they do inline, draw outside their slots, or leave a frame hanging', async () => {
    const anchor = `var bar = document.body.appendChild(document.createElement('div'));
      bar.style.cssText = 'position:fixed;bottom:0'; bar.textContent = 'Anchor {{count}}'`;
    const tags = [
      '<script>syntax error</script>Ad',
      '<script src="{{ads}}/absent.js"></script>',
      served(anchor),
      'Ad<iframe src="{{ads}}/silent.js" hidden></iframe><iframe sandbox srcdoc="Still"></iframe>',
    ];
    const url = site.serve(page(tags.map((tag) => slot(tag)).join('<hr>')));
    const { verdict, text } = await check(url, { timeLimit: 30_000 });
    assert.equal(verdict, 'same', text);
    assertEachOnce(site.requests);
  });

  it('gives each of two slots with one address the ad that it had, whichever asked first', async () => {
    const hidden = served(`document.write('${adScript('zone=hop')}')`, 'latency=600');
    const fetcher = (id) => `<p id="${id}"></p><script>fetch('{{ads}}/bid').then((answer) => answer.text())
      .then((text) => document.getElementById('${id}').append(text))</script>`;
    const tags = [
      served('0', 'latency=200') + adScript('zone=ahead'),
      adScript('zone=ahead'),
      hidden,
      adScript('zone=hop'),
      served('1', 'latency=900') + fetcher('one'),
      fetcher('two'),
    ];
    const result = await check(
      site.serve(page(tags.map((tag) => slot(tag, 'layout="contents" after="off"')).join(''))),
    );
    assert.equal(result.verdict, 'same', result.text);
    assert.deepEqual([asked(/zone=ahead/), asked(/zone=hop/), asked(/bid/)], [2, 2, 2]);
  });

  it('catches a rotating banner, a ticker and an animation in the same state', async () => {
    const rotator = `<p id="rotor">0</p><script>var turn = 0;
      setInterval(function () { document.getElementById('rotor').textContent = 'Offer ' + ++turn;
        new Image().src = '{{ads}}/beacon?turn=' + turn }, 450)</script>`;
    const restless = `<marquee>News</marquee><p id="clock"></p><p id="mover" style="position:relative">Moves</p>
      <style>@keyframes slide { to { margin-left: 500px } }</style><p style="animation: slide 1s infinite">Slides</p>
      <script>(function tick() { clock.textContent = new Date().toISOString(); setTimeout(tick, 70) })();
      var left = 0; (function move() { mover.style.left = left++ % 500 + 'px'; requestAnimationFrame(move) })()</script>`;
    await expectSame(page(slot(rotator) + restless), filled(1));
  });

  it('starts lazy and manual slots', async () => {
    const lazy = (when) => slot(adScript(`zone=${when}`), `when="${when}" size="300x100" style="line-height:0"`);
    const far = `<div style="height:4000px"></div><img loading="lazy" src="{{ads}}/creative.svg?n=lazy" width="50">`;
    const body = `${lazy('manual')}${lazy('interaction')}${lazy('idle')}${far}${lazy('visible')}`;
    const blocks = '<style>img { display: block }</style>';
    await expectSame(page(body, blocks), filled(4));
    assert.equal(asked(/ad\.js/), 4);
  });

  it('has ads that draw in sight, or count a view, do so in both visits', async () => {
    const watcher = (zone) => `<p id="${zone}" style="height:90px"></p><script>(function (box, timer) {
      new IntersectionObserver(([{ isIntersecting }]) => {
        clearTimeout(timer);
        if (!isIntersecting || box.title) return;
        box.textContent = 'Ad';
        timer = setTimeout(() => { box.title = 'seen'; fetch('{{ads}}/beacon?seen=${zone}') }, 1000);
      }).observe(box) })(document.getElementById('${zone}'))</script>`;
    const gap = '<div style="height:2500px"></div>';
    await expectSame(page(gap + slot(watcher('middle')) + gap + slot(watcher('end'))), filled(2));
    assert.equal(asked(/seen/), 2);
  });

  it('follows waterfalls, fallbacks, media, fit and isolation', async () => {
    const nothing = (name) => `<div style="height:40px"></div>${served(`'${name}'`)}`;
    const body = `
      <deferred-slot layout="contents">${template(nothing('first'))}${template(adScript('zone=second'))}${template(adScript('zone=never'))}</deferred-slot>
      <deferred-slot size="300x250">${template(nothing('only'))}<i slot="placeholder">Ad</i>${template('<b>Subscribe</b>', 'slot="fallback"')}</deferred-slot>
      <deferred-slot>${template(served('throw new Error("no zone")'))}<b slot="fallback">Donate</b></deferred-slot>
      ${slot(nothing('blank'), 'size="300x250"')}
      <p><deferred-slot layout="contents">${template(adScript('zone=never-phone'), 'media="(max-width:500px)"')}${template(adScript('zone=desktop'), 'media="(min-width:501px)"')}</deferred-slot></p>
      ${slot(adScript('zone=fitted'), 'size="150x50" fit="contain"')}
      ${slot(adScript('zone=framed'), 'size="300x100" isolate="frame"')}
      ${slot(adScript('zone=sandboxed'), 'size="300x100" isolate="sandbox"')}`;
    await expectSame(page(body), ['filled', 'empty', 'error', 'empty', ...filled(4)]);
    assert.equal(asked(/never/), 0);
  });

  it('reports a slot that waits for consent as not checked, and runs its tag in neither visit', async () => {
    const gated = `${adScript('zone=gated')}<script>document.body.append('The tag has run')</script>`;
    const body = `${slot(gated, 'name="asks" consent="ads" size="300x250"')}${slot(gated, 'consent="tcf"')}
      <deferred-slot consent="refused">${template(gated)}${template('<b>Subscribe</b>', 'slot="fallback"')}</deferred-slot>
      ${slot(adScript('zone=free'))}<script src="/deferred-slot.js"></script><script>DeferredSlots.consent('refused', false)</script>`;
    const { slots, text } = await expectSame(page(body), ['pending', 'pending', 'blocked', 'filled']);
    assert.deepEqual(
      slots.map(({ verdict }) => verdict),
      ['not checked', 'not checked', 'not checked', 'same'],
    );
    assert.match(text, /slot `asks`: not checked: it waits for consent/);
    assert.equal(asked(/gated/), 0);
  });

  for (const [encoding, words] of [
    ['shift_jis', '広告の表示'],
    ['utf-16le', 'Реклама'],
  ]) {
    it(`reads a redirected, compressed page in ${encoding}, in quirks mode, with cookies and a nonce policy`, async () => {
      const tag = `<script nonce="n0">document.write('<b>${words}</b><script nonce="n0" src="{{ads}}/ad.js?zone=' +
        document.characterSet + '&' + document.compatMode + '&' + document.cookie + '"><\\/script>')</script>`;
      const html = `<p>${words}</p><deferred-slot layout="contents">${template(tag, 'nonce="n0"')}</deferred-slot>
        <p>${words}</p>${LOADER.replace('async', 'async nonce="n0"')}`;
      const handler = (request, response) => {
        if (!request.query.moved) return response.cookie('reader', '7').redirect('?moved=1');
        response.writeHead(200, {
          'content-type': `text/html; charset=${encoding}`,
          'content-encoding': 'gzip',
          'content-security-policy': "script-src 'nonce-n0'",
        });
        return response.end(gzipSync(iconv.encode(site.fill(html), encoding)));
      };
      await expectSame(handler, filled(1));
      assert.equal(asked(/ad\.js.*BackCompat&reader=7/), 1);
    });
  }

  it('follows a page that sends its reader on, and passes over errors that it has inline too', async () => {
    const target = site.serve(page(`<script>alert('Hello'); missing()</script>${slot(adScript('zone=1'))}`));
    await expectSame(`<meta http-equiv="refresh" content="0;url=${target}">`, filled(1));
  });

  it('says which slots it cannot check, and what the loader warns of', async () => {
    const framed = site.serve(page(slot('Framed')));
    const body = `${slot('Ad', 'name="rail" layout="contents" when="soon"')}${slot('Gone', 'id="gone"')}
      <iframe src="${framed}"></iframe><script>gone.remove(); addEventListener('load', () =>
        document.body.append(Object.assign(document.createElement('deferred-slot'), { tag: 'Made' })))</script>`;
    const { text } = await expectSame(page(body, '<link rel="stylesheet" href="/css/deferred-slot.css">'), filled(2));
    assert.match(text, /slot 2: not checked: a script has made it/);
    assert.match(text, /warning: .*rail.*when="soon" is not valid/);
    assert.match(text, /warning: the slot on line 1 is not checked: a script has removed/);
    assert.match(text, /warning: the frame http\S+ has slots of its own/);
    assert.match(text, /warning: http\S+deferred-slot.css does not load/);
  });

  it('says of a page with no slots that it has none, and points to `try`', async () => {
    const { text } = await expectSame(page(adScript('zone=inline')), []);
    assert.match(text, /it has no slots.*deferred-slot try/);
  });

  it('takes the loader’s word for what a slot holds, and for its settings', async () => {
    const filtered = `<deferred-slot layout="contents" isolate="off"><br>
      <template><br><xmp>${adScript('zone=filtered')}</xmp><br><p></p></template></deferred-slot>`;
    const bare =
      '<deferred-slot layout="contents" isolate="off"><template><b>Bare</b><br>Ad</template></deferred-slot>';
    const configured = `<script src="/deferred-slot.js"></script><script>DeferredSlots.configure({ isolate: 'frame' })</script>`;
    const body = `<div>${filtered}</div><div>${bare}</div>${slot(adScript('zone=framed'), 'size="300x100"')}`;
    const { slots } = await expectSame(page(body, configured), filled(3));
    assert.deepEqual(
      slots.map(({ verdict, notes }) => [verdict, ...notes]),
      [['same'], ['same'], ['same', 'its box is not compared, since it has `isolate`']],
    );
  });

  it('passes image buttons, whose requests the browser drops and makes again', async () => {
    const picture = site.serve((request, response) =>
      setTimeout(
        () => response.type('svg').send('<svg xmlns="http://www.w3.org/2000/svg" width="60" height="40"></svg>'),
        150,
      ),
    );
    const buttons = ['', 'alt=""', 'alt="Go"']
      .map((alt) => `<p><input type="image" src="${picture}" ${alt}></p>`)
      .join('');
    await expectSame(page(buttons + slot(adScript('zone=1&latency=400')) + buttons), filled(1));
  });

  it('compares tags in the head, whether they write for the body or not', async () => {
    const library = served(`function zone(id) { document.write('<b>Zone ' + id + '</b>') }
      document.write('<style>b { color: teal }</style>')`);
    const head = `${inHead(library, 'name="library"')}\n${inHead(adScript('zone=top'))}<meta name="later">`;
    const body = `<div>${slot('<script>zone(1)</script>')}</div>`;
    const { slots, blocking, text } = await expectSame(page(body, head), ['empty', 'filled', 'filled']);
    assert.deepEqual(
      slots.map(({ label, verdict }) => `${label}: ${verdict}`),
      ['slot `library` (localhost, line 1): same', 'slot 2 (localhost, line 2): same', 'slot 3 (line 2): same'],
    );
    assert.deepEqual(blocking, []);
    assert.doesNotMatch(text, /no ad/);
  });

  it('names the hosts that can still freeze the page, and no others', async () => {
    const script = (host, attributes = '') =>
      from(host, served(`'${host}'`).replace('<script', `<script ${attributes}`));
    const head = `${script('head.example')}${script('async.example', 'async')}${script('defer.example', 'defer')}
      ${script('module.example', 'type="module"')}${script('ignored.example', 'type="text/plain"')}
      <script src="/jquery.js"></script><link rel="stylesheet" href="{{fonts.example}}/style.css">
      <link rel="stylesheet" media="print" href="{{print.example}}/style.css?print">
      <script>var s = document.createElement('script'); s.async = false; s.src = '{{ordered.example}}/absent.js?1'; document.head.append(s)</script>`;
    const body = `<script>document.write('<script src="{{written.example}}/code.js?code=MA"><\\/script>')</script>
      <script src="{{mover.example}}/to?url={{moved.example}}/absent.js"></script>
      ${slot(from('slot.example', adScript('zone=1')), 'layout="contents" when="now"')}<script src="/deferred-slot.js"></script>
      ${from('gone.example', served('document.currentScript.remove()', 'latency=200'))}`;
    const { blocking, blockingStylesheets, text } = await expectSame(page(body, head), filled(1));
    assert.deepEqual(
      blocking,
      ['head', 'written', 'mover', 'moved', 'gone'].map((name) => `${name}.example`),
    );
    assert.deepEqual(blockingStylesheets, ['fonts.example']);
    assert.match(text, /head.example, .*gone.example can still freeze the page/);
  });

  it('never clicks for the reader, in the page or in a frame', async () => {
    const popUnder = `<script>setInterval(() => { if (navigator.userActivation.hasBeenActive) new Image().src = '{{ads}}/beacon?clicked';
      open('{{ads}}/frame?popped') }, 300)</script>`;
    const framed = site.serve(popUnder).replace('127.0.0.1', 'frame.example');
    await expectSame(page(slot(`Ad${popUnder}<iframe src="${framed}"></iframe>`)), filled(1));
    assert.deepEqual(site.requests, []);
  });
});
