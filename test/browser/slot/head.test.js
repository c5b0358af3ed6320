import { expect } from '@open-wc/testing';
import { CREATIVE, external, held, HOUSE_AD, raw, script, SILENT, slot, write } from '../../support/markup.js';
import { NONCE, openPage } from '../../support/open-page.js';

const inHead = (html, attributes = '') => raw(html, `data-deferred-slot ${attributes}`);
const ARTICLE = '<p id="article">Text</p>';
const LIBRARY = `log('library'); function showAd() { ${write(CREATIVE)} }`;
const unit = (attributes = '') => slot(`id="unit" ${attributes}`, raw(script(`log('unit'); showAd()`)), HOUSE_AD);
const loader = (attributes = '') => `<script src="/dist/deferred-slot.js" ${attributes}></script>`;
const headSlot = (page) => page.window.DeferredSlots.slots.named('lib').first;
const bodyOf = (page) => [...page.window.document.body.children].map(({ id, localName }) => id || localName);

describe('a tag in the head', () => {
  const files = { 'lib.js': LIBRARY };
  const library = inHead(external('lib.js'), 'name="lib" settle="0"');

  const pages = {
    'with the loader at the end': [unit(), { head: library }],
    'with the loader before it': [unit(), { head: loader() + library, loader: '' }],
    'with the loader after it': [unit(), { head: library + loader(), loader: '' }],
    'with a loader that comes after the load event': [
      unit(),
      {
        head: library,
        loader: script(
          `onload = () => document.body.append(Object.assign(document.createElement('script'), { src: '/dist/deferred-slot.js' }))`,
        ),
      },
    ],
    'for a slot that starts at once': [unit('when="now"'), { head: loader() + library, loader: '' }],
    'on a page whose slots wait to be seen': [unit(), { head: library, loader: loader('data-when="visible"') }],
    'when stray text has ended the head early, for a slot that starts at once': [
      unit('when="now"') + ARTICLE,
      { head: `${loader()}text${library}`, loader: '' },
    ],
    'when stray text has ended the head early': [unit(), { head: `${loader()}text${library}`, loader: '' }],
  };
  for (const [name, [body, options]] of Object.entries(pages)) {
    it(`runs ahead of the body's slots ${name}`, async () => {
      const page = await openPage(body, { files, ...options });
      await page.reaches('#unit', 'filled');
      expect(page.logs()).to.deep.equal(['library', 'unit']);
      expect(await page.requests()).to.deep.equal(['lib.js']);
      expect(page.warnings()).to.deep.equal([]);
    });
  }

  it('leaves the body alone when it writes only what belongs in a head, and is no failure', async () => {
    const forHead = `<link rel="stylesheet" href="{{ads}}/a.css"><style>p{margin:7px}</style><meta name="x">
      <!-- <div> --><noscript><img src="{{ads}}/pixel"></noscript>`;
    const page = await openPage(ARTICLE, {
      head: inHead(
        script(`${write(forHead)} document.write('<scr'); document.write('ipt>log("<b>")</scr' + 'ipt>')`),
        'name="lib" settle="0"',
      ),
      files: { 'a.css': 'p{padding:3px}' },
    });
    await page.until(() => page.window.DeferredSlots && headSlot(page)?.state === 'empty');
    await page.until(() => page.window.getComputedStyle(page.$('p')).paddingTop === '3px');
    expect(page.window.getComputedStyle(page.$('p')).marginTop).to.equal('7px');
    expect(bodyOf(page)).to.deep.equal(['article', 'script']);
    expect(page.logs()).to.deep.equal(['<b>']);
    expect(await page.requests()).to.deep.equal(['a.css']);
    expect(page.window.DeferredSlots.slots.failed().count).to.equal(0);
    expect(page.warnings()).to.deep.equal([]);
  });

  it('starts the body with what it writes for the body, where that stands inline', async () => {
    const tags = [external('first.js'), external('second.js', '', 1)];
    const banner = (id) =>
      `${write(`<div id="${id}" style="height:40px">ad</div>`)} log('${id} ' + document.getElementById('${id}').offsetHeight)`;
    const places = (page) => ['#first', '#second', '#article'].map((id) => page.$(id).getBoundingClientRect().toJSON());
    const inline = await openPage(ARTICLE, {
      head: tags.join(''),
      files: { 'first.js': banner('first'), 'second.js': banner('second') },
    });
    const page = await openPage(ARTICLE, {
      head: tags.map((tag) => inHead(tag, 'after="off"')).join(''),
      files: { 'first.js': held(banner('first')), 'second.js': banner('second') },
    });
    await page.until(() => page.$('body #second'));
    await page.release('first.js');
    await page.until(() => page.$$('body > deferred-slot[state=filled]').length === 2);
    expect(places(page)).to.deep.equal(places(inline));
    expect(page.logs().sort()).to.deep.equal(inline.logs());
  });

  it('requests and runs each thing once, though it moves to the body between two writes', async () => {
    const code = [
      write(external('late.js', 'defer')),
      write(external('next.js')),
      write('<iframe src="{{ads}}/frame.html"></iframe>'),
    ];
    const page = await openPage(ARTICLE, {
      head: inHead(script(code.join('')), 'name="lib"'),
      files: { 'late.js': `log('late')`, 'next.js': `log('next')`, 'frame.html': 'ad' },
    });
    await page.until(() => page.logs().length === 2 && page.isShown('iframe'));
    await page.requested('frame.html');
    await page.catchUp();
    expect(page.logs()).to.deep.equal(['next', 'late']);
    expect((await page.requests()).sort()).to.deep.equal(['frame.html', 'late.js', 'next.js']);
  });

  it('is kept after it has drawn nothing, so a later write still lands', async () => {
    const wait = `var timer = setInterval(() => { if (window.go) { clearInterval(timer); ${write(CREATIVE)} } }, 10)`;
    const page = await openPage(ARTICLE, { head: inHead(script(wait), 'name="lib" settle="0" timeout="200"') });
    await page.until(() => page.window.DeferredSlots && /empty|timeout/.test(headSlot(page)?.state));
    page.window.go = true;
    await page.until(() => page.isShown('body > deferred-slot .creative'));
  });

  it("takes no box and no frame from the page's defaults", async () => {
    const page = await openPage(ARTICLE, {
      head: library,
      files,
      loader: loader('data-isolate="frame" data-size="300x250"'),
    });
    await page.until(() => page.logs().length);
    expect(bodyOf(page)).to.deep.equal(['article', 'script']);
  });

  it('leaves the page and the fallbacks when its server is silent', async () => {
    const page = await openPage(unit('timeout="300"'), {
      head: inHead(external('lib.js'), 'name="lib" timeout="200"'),
      files: { 'lib.js': SILENT },
    });
    await page.until(() => page.isShown('.house'));
    expect(headSlot(page).state).to.equal('timeout');
  });

  it("needs the page's nonce", async () => {
    const page = await openPage(ARTICLE, {
      head: inHead(script(`log('trusted')`), `nonce="${NONCE}"`) + inHead(script(`log('injected')`), 'name="lib"'),
      headers: { 'content-security-policy': `script-src 'nonce-${NONCE}'` },
      loader: loader(`nonce="${NONCE}"`),
    });
    await page.until(() => page.logs().length && headSlot(page).state === 'blocked');
    expect(page.logs()).to.deep.equal(['trusted']);
  });

  it('goes on when a router renews the head while its script is on its way', async () => {
    const page = await openPage(ARTICLE, { head: library, files: { 'lib.js': held(LIBRARY) } });
    await page.requested('lib.js');
    const { head } = page.window.document;
    for (const old of head.querySelectorAll('template,deferred-slot')) old.remove();
    head.insertAdjacentHTML('beforeend', page.fill(library));
    await page.catchUp();
    await page.release('lib.js');
    await page.until(() => headSlot(page)?.state === 'empty');
    expect([page.logs(), await page.requests()]).to.deep.equal([['library'], ['lib.js']]);
  });

  it('runs once when a router brings the same head again, and runs a new one', async () => {
    const page = await openPage(ARTICLE, { head: library, files });
    await page.until(() => page.logs().length);
    const { head } = page.window.document;
    for (const old of head.querySelectorAll('template,deferred-slot')) old.remove();
    head.insertAdjacentHTML('beforeend', page.fill(library + inHead(script(`log('new')`))));
    await page.until(() => page.logs().includes('new'));
    await page.catchUp();
    expect(page.logs()).to.deep.equal(['library', 'new']);
  });
});
