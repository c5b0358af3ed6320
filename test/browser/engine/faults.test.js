import { expect } from '@open-wc/testing';
import {
  CREATIVE,
  external,
  held,
  HOUSE_AD,
  LOADER,
  raw,
  script,
  SILENT,
  slot,
  write,
  WRITES_CREATIVE,
} from '../../support/markup.js';
import { openPage } from '../../support/open-page.js';

const ARTICLE = '<p id="article">Article</p>';

describe('a silent server holds back no other slot', () => {
  const SILENT_TAGS = {
    'behind set-up code': script('var zone = 1') + external('silent.js', '', 1),
    'on a later hop': script(write(external('silent.js', '', 1))),
    'for a script that cannot be preloaded': script('var zone = 1') + external('silent.js', 'charset="iso-8859-1"', 1),
    'for a style sheet': `<link rel="stylesheet" href="{{ads1}}/silent.js">${script('0')}`,
    'for a module': external('silent.js', 'type="module"', 1),
    'ahead of a script that the other slot also wants': script(write(external('silent.js', '', 1))) + external('ad.js'),
  };
  for (const [name, tag] of Object.entries(SILENT_TAGS)) {
    it(name, async () => {
      const page = await openPage(
        slot('id=dead timeout=60s', raw(tag)) +
          slot('id=s timeout=60s', raw(script('var zone = 2') + external('ad.js'))),
        {
          files: { 'silent.js': SILENT, 'ad.js': 'document.write("zone " + zone)' },
        },
      );
      await page.settled('#s');
      expect([page.$('#s').innerText, page.state('#dead')]).to.deep.equal(['zone 2', 'loading']);
    });
  }

  it('and all slots wait at the same time', async () => {
    const hosts = [1, 2, 3, 4];
    const page = await openPage(
      hosts.map((i) => slot('', raw(script(`zone = ${i}`) + external(`${i}.js`, '', i)))).join(''),
      {
        files: Object.fromEntries(hosts.map((i) => [`${i}.js`, held('document.write(zone)')])),
      },
    );
    await Promise.all(hosts.map((i) => page.requested(`${i}.js`)));
    for (const i of hosts.toReversed()) await page.release(`${i}.js`);
    await page.window.DeferredSlots.slots.load();
    expect(page.$$('deferred-slot').map((element) => element.innerText.trim())).to.deep.equal(['1', '2', '3', '4']);
  });
});

describe('a late write lands in its own slot', () => {
  const LATE = {
    'from a timer': script(`setTimeout(function () { ${write(CREATIVE)} }, 20)`),
    'from a timer given a string': script(`setTimeout('document.write("<b class=creative>Buy</b>")', 20)`),
    'from an interval': script(`var t = setInterval(function () { clearInterval(t); ${write(CREATIVE)} }, 20)`),
    'from an animation frame': script(`requestAnimationFrame(function () { ${write(CREATIVE)} })`),
    'from an async script': external('ad.js', 'async'),
    'from an injected script': script(
      'document.head.appendChild(document.createElement("script")).src = "{{ads}}/ad.js"',
    ),
    'from a script injected as a fragment': script(
      `document.currentScript.after(document.createRange().createContextualFragment('<script src="{{ads}}/ad.js"><\\/script>'))`,
    ),
    'from a load listener': script(`onload = function () { ${write(CREATIVE)} }`),
    'through a script that a timer wrote': script(
      `setTimeout(function () { ${write(`<p>${external('ad.js')}</p>`)} }, 20)`,
    ),
  };
  for (const [name, tag] of Object.entries(LATE)) {
    it(name, async () => {
      const page = await openPage(ARTICLE + slot('id=s settle=5s', raw(tag)) + slot('', raw('other')), {
        files: { 'ad.js': write(CREATIVE) },
      });
      expect((await page.settled('#s')).state).to.equal('filled');
      expect([page.isShown('#s .creative'), page.isShown('#article')]).to.deep.equal([true, true]);
    });
  }

  it('and in order, round a script that it writes', async () => {
    const writes = [
      '<p>1',
      script('document.write(2)'),
      external('ad.js'),
      '4',
      script('document.write(5)'),
      '</p>6',
    ].map(write);
    const page = await openPage(slot('settle=5s', raw(script(`setTimeout(function () { ${writes.join('')} })`))), {
      files: { 'ad.js': write('3') },
    });
    await page.until(() => page.$('deferred-slot').innerText.includes('6'));
    expect(page.$('deferred-slot p').innerText).to.equal('12345');
  });

  it('and sees the globals of its own tag', async () => {
    const page = await openPage(
      [1, 2]
        .map((i) =>
          slot('settle=5s', raw(script(`zone = ${i}; setTimeout(function () { document.write(zone) }, 150)`))),
        )
        .join(''),
    );
    await page.window.DeferredSlots.slots.load();
    expect(page.$$('deferred-slot').map((element) => element.innerText.trim())).to.deep.equal(['1', '2']);
  });

  it('or nowhere, once the tag is abandoned', async () => {
    const tag = script(`setInterval(function () { if (window.go) { ${write(CREATIVE)} log('wrote') } }, 10)`);
    const page = await openPage(ARTICLE + slot('settle=0', raw(tag), HOUSE_AD));
    await page.settled();
    page.window.go = true;
    await page.until(() => page.logs().length);
    expect([page.$('.creative'), page.isShown('#article')]).to.deep.equal([null, true]);
  });
});

describe('the page', () => {
  const STRAY = script(`function stray() { document.open(); document.write('stray'); document.close() }`);

  it('is not wiped by a write that no tag owns', async () => {
    const page = await openPage(ARTICLE + STRAY);
    page.window.stray();
    expect(page.window.document.body.innerText).to.equal('Article');
    expect(page.warnings().join()).to.contain('document.write()');
  });

  it('is, with data-guard="off"', async () => {
    const page = await openPage(ARTICLE + STRAY, { loader: LOADER.replace('async', 'data-guard="off"') });
    page.window.stray();
    expect(page.window.document.body.innerText).to.equal('stray');
  });

  it('is not wiped by a tag’s callback while it is still being parsed', async () => {
    const tag = script(
      `fetch('{{ads}}/p.gif', { mode: 'no-cors' }).then(function () { document.write('x'); log('wrote') })`,
    );
    const page = await openPage(ARTICLE + slot('when=now', raw(tag)) + external('page.js', '', 1), {
      head: LOADER.replace(' async', ''),
      files: { 'page.js': SILENT },
      untilLoad: false,
    });
    await page.until(() => page.logs().length);
    expect([page.isShown('#article'), page.warnings().length]).to.deep.equal([true, 1]);
  });

  it('keeps its own load handler, state and globals', async () => {
    const own = script(
      `var pageOwned = 1; var mine = onload = () => log('page load'); addEventListener('load', () => log('page listener'))`,
    );
    const tag =
      script('var before = onload; onload = function () { if (before) before(); log("tag load") }') +
      script(write(external('ad.js')));
    const page = await openPage(own + slot('', raw(tag)), {
      files: { 'ad.js': held(`log(pageOwned); ${write(CREATIVE)}`) },
    });
    await page.requested('ad.js');
    expect([page.window.document.readyState, page.window.onload]).to.deep.equal(['complete', page.window.mine]);
    page.window.pageOwned = 2;
    await page.release('ad.js');
    await page.until(() => page.logs().includes('tag load'));
    expect(page.logs()).to.deep.equal(['page load', 'page listener', '2', 'tag load']);
  });

  it('sees nothing imitated from an observer of the tag’s writes', async () => {
    const observer = script(
      `new MutationObserver(() => document.querySelector('.creative') && log(document.readyState)).observe(document, { childList: true, subtree: true })`,
    );
    const page = await openPage(observer + slot('', raw(external('ad.js'))), { files: { 'ad.js': write(CREATIVE) } });
    await page.settled();
    expect([...new Set(page.logs())]).to.deep.equal(['complete']);
  });

  it('hears of a tag’s errors, and of none from a call that has waited for its library', async () => {
    const page = await openPage(
      slot('', raw(external('lib.js'))) + slot('id=s', raw(script('draw()') + script('throw new Error("real")'))),
      {
        files: { 'lib.js': held(`function draw() { ${write(CREATIVE)} }`) },
      },
    );
    await page.reaches('#s', 'loading');
    await page.catchUp();
    await page.release('lib.js');
    const {
      state,
      attempts: [{ errors }],
    } = await page.settled('#s');
    expect([state, errors]).to.deep.equal(['filled', [page.errors().at(-1)]]);
    expect(errors[0]).to.contain('real');
  });
});

describe('a tag that replaces document.write', () => {
  for (const target of ['document', 'Document.prototype']) {
    it(`on ${target} affects no other`, async () => {
      const page = await openPage(
        slot('', raw(script(`${target}.write = function () { log('swallowed') }`))) +
          slot('id=s', raw(external('ad.js'))),
        {
          files: { 'ad.js': write(CREATIVE) },
        },
      );
      expect((await page.settled('#s')).state).to.equal('filled');
      expect(page.logs()).to.be.empty;
    });
  }
});

describe('the limits of one tag', () => {
  const nested = (levels) =>
    script(
      `var left = ${levels}; function again() { document.write(--left ? '<script>again()<\\/script>' : 'deep') } again()`,
    );
  const hops = { 'hop.js': `document.write(--left ? '<script src="{{ads}}/hop.js?' + left + '"><\\/script>' : 'far')` };
  const chained = (count) => script(`var left = ${count}`) + external('hop.js');
  const bulky = (kB) =>
    script(`for (var i = 0; i < ${kB}; i++) document.write('<!--' + 'x'.repeat(993) + '-->')`) + 'big';

  for (const [limit, make, most] of [
    ['20 levels', nested, 20],
    ['100 external scripts', chained, 100],
    ['5 MB', bulky, 5000],
  ]) {
    it(`allow ${limit} and no more`, async () => {
      const page = await openPage(
        slot('id=a timeout=25s', raw(make(most))) +
          slot('id=b after=a timeout=25s', raw(make(most + 1)), HOUSE_AD) +
          slot('id=c', raw(WRITES_CREATIVE)),
        { files: hops },
      );
      expect((await page.settled('#a')).state).to.equal('filled');
      const { state, attempts } = await page.settled('#b');
      expect([state, page.state('#c')]).to.deep.equal(['error', 'filled']);
      expect(attempts[0].reason).to.contain(limit);
      expect(page.errors(), 'what document.write threw').not.to.be.empty;
    });
  }

  it('remove what a runaway tag showed, even with no fallback', async () => {
    const page = await openPage(slot('', raw(CREATIVE + nested(Infinity))));
    expect([(await page.settled()).state, page.$('.creative')]).to.deep.equal(['error', null]);
  });
});

it('a tag that is warned of in a loop, with a new text each time, fills neither its report nor the console', async () => {
  const disabled = Array.from({ length: 250 }, (_, index) => `<script type="lazy-${index}">0</script>`);
  const page = await openPage(
    slot('id=s timeout=25s', raw(disabled.join('') + CREATIVE)) + slot('id=b', raw(disabled[0])),
  );
  const [{ warnings }] = (await page.settled('#s')).attempts;
  await page.settled('#b');
  expect([warnings.length, page.warnings().length]).to.deep.equal([200, 200]);
});
