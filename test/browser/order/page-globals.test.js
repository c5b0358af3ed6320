import { expect } from '@open-wc/testing';
import { expectSameAsInline } from '../../support/compare-with-inline.js';
import { CREATIVE, external, held, raw, script, slot, write } from '../../support/markup.js';
import { openPage } from '../../support/open-page.js';

const jQueryOf = (name) => `<script src="/node_modules/${name}/dist/jquery.js"></script>`;

describe('the page’s own global', () => {
  const borrower = slot('id=a', raw(external('kit.js') + external('plugin.js') + script('document.write(kit.name)')));
  const files = { 'kit.js': 'window.kit = { name: "tag" }', 'plugin.js': held('log(kit.name)') };

  it('is replaced at once for the page and for other tags, as inline', async () => {
    const other = slot('id=b when=manual', raw(script('document.write(kit.name)')));
    const page = await openPage(script('window.kit = { name: "page" }') + borrower + other, { files });
    await page.until(() => page.$('#a').report?.attempts[0]?.scripts[0]?.ok);
    await page.$('#b').load();
    expect([page.window.kit.name, page.$('#b').innerText]).to.deep.equal(['tag', 'tag']);
    await page.release('plugin.js');
    await page.settled('#a');
    expect([page.logs(), page.window.kit.name]).to.deep.equal([['tag'], 'tag']);
  });

  it('loses no count that the page makes, whether a tag is running or not', async () => {
    const tag = script('count()') + external('plugin.js');
    const page = await openPage(
      script('var total = 0; function count() { total++ }') + slot('id=s timeout=60s', raw(tag)),
      {
        files: { 'plugin.js': `count(); ${write(external('ad.js'))}`, 'ad.js': held(`count(); ${write(CREATIVE)}`) },
      },
    );
    await page.requested('ad.js');
    page.window.count();
    await page.release('ad.js');
    await page.settled();
    expect(page.window.total).to.equal(4);
  });

  it('keeps what the page assigns while a tag’s script is on its way', async () => {
    const tag = external('boot.js', 'charset="iso-8859-1"') + external('ad.js');
    const page = await openPage(script('var user = "guest"') + slot('id=s', raw(tag)), {
      files: { 'boot.js': held(''), 'ad.js': held(write(CREATIVE)) },
    });
    await page.requested('boot.js');
    page.window.user = 'ann';
    await page.release('boot.js');
    await page.catchUp();
    page.window.user += ' b.';
    await page.release('ad.js');
    await page.settled();
    expect(page.window.user).to.equal('ann b.');
  });

  it('keeps all that two tags’ scripts add to it, hop after hop', async () => {
    const adds = (name, next = '') => `seen = seen.concat('${name}'); ${write(next + CREATIVE)}`;
    const page = await openPage(
      script('var seen = []') +
        slot('id=a', raw(external('a1.js', '', 1))) +
        slot('id=b', raw(external('b1.js', '', 2))),
      {
        files: { 'a1.js': adds('a1', external('a2.js', '', 1)), 'a2.js': held(adds('a2')), 'b1.js': held(adds('b1')) },
      },
    );
    await page.requested('a2.js');
    await page.release('b1.js');
    await page.settled('#b');
    await page.release('a2.js');
    await page.settled('#a');
    expect([...page.window.seen]).to.deep.equal(['a1', 'b1', 'a2']);
  });

  it('is the library, and not a tag’s stub, in that tag’s timer', async () => {
    const polls = script(
      'window.net = window.net || {}; setInterval(function () { if (net.isReady) log("ready") }, 10)',
    );
    const page = await openPage(slot('settle=9s', raw(polls)) + slot('', raw(external('lib.js'))), {
      files: { 'lib.js': 'net = { isReady: true }' },
    });
    await page.until(() => page.logs().length);
    expect(page.window.net.isReady).to.be.true;
  });

  it('is not given back as a queue to a library that has taken it over', async () => {
    const page = await openPage(script('var queue = []') + slot('', raw(external('lib.js') + external('ad.js'))), {
      files: { 'lib.js': 'queue = { push: log }', 'ad.js': held(write(CREATIVE)) },
    });
    await page.until(() => page.$('deferred-slot').report?.attempts[0]?.scripts[0]?.ok);
    await page.catchUp();
    page.window.queue.push('event');
    expect(page.logs()).to.deep.equal(['event']);
  });
});

for (const [pages, widgets] of [
  ['jquery1', 'jquery3'],
  ['jquery3', 'jquery1'],
]) {
  describe(`with ${pages} on the page`, () => {
    const head = jQueryOf(pages) + script('var pageCopy = jQuery');
    const plugin = (name) => `jQuery.fn.widget = '${name} ' + (jQuery === window.pageCopy)`;
    const files = { 'a.js': { delay: 100, body: plugin('a') }, 'b.js': { delay: 20, body: plugin('b') } };
    const isPages = ({ window }) =>
      [window.jQuery, window.$].every((copy) => copy === window.pageCopy) && !window.jQuery?.fn.widget;
    const widget = (name, ending) =>
      slot(
        `id=${name}`,
        raw(jQueryOf(widgets) + external(`${name}.js`) + script(`document.write(${ending}.fn.widget)`)),
      );

    for (const [title, ending, pageHead] of [
      ['give their copies back', 'jQuery.noConflict(true)', head],
      ['never give their copies back', '$', head],
      ['give their copies back to a page with none', 'jQuery.noConflict(true)', ''],
    ]) {
      it(`two widgets that ${title} leave the page as it was`, async () => {
        const page = await openPage(widget('a', ending) + widget('b', ending), { head: pageHead, files });
        await Promise.all([page.settled('#a'), page.settled('#b')]);
        await page.until(() => isPages(page));
        expect([page.$('#a').innerText.trim(), page.$('#b').innerText.trim(), page.warnings()]).to.deep.equal([
          'a false',
          'b false',
          [],
        ]);
      });
    }

    it('a copy that an async script leaves is taken back', async () => {
      const tag = jQueryOf(widgets).replace('src', `async onload="this.after(String(jQuery === pageCopy))" src`);
      const page = await openPage(slot('id=s', raw(tag)), { head });
      await page.settled();
      await page.until(() => isPages(page));
      expect(page.$('#s').innerText).to.equal('false');
    });

    it('a widget’s copy stays for the callback of its request', async () => {
      const asks = `fetch('{{ads}}/data.js', { mode: 'no-cors' }).then(function () { log($.fn.widget) })`;
      const page = await openPage(slot('', raw(jQueryOf(widgets) + external('b.js') + script(asks))), {
        head,
        files: { ...files, 'data.js': held('') },
      });
      await page.requested('data.js');
      await page.catchUp();
      await page.release('data.js');
      await page.until(() => page.logs().length && isPages(page));
      expect(page.logs()).to.deep.equal(['b false']);
    });

    it('a load handler gets its data', () =>
      expectSameAsInline([script(`$(window).on('load', { zone: 7 }, function (event) { log(event.data.zone) })`)], {
        head,
      }));

    const later = (id) => `${external('slow.js')}<p id="${id}"></p>`;
    const slow = { 'slow.js': { delay: 60, body: 'var data = "data"' } };
    const draws = (id) => `function () { $('#${id}').append(window.data); log('${id}') }`;

    it('ready handlers wait for the tag’s markup and scripts', () =>
      expectSameAsInline(
        [
          script(`$(${draws('a')}); $(document).ready(${draws('b')}).ready(function (j) { log(j === $) })`) +
            later('a') +
            '<p id="b"></p>',
        ],
        { head, files: slow },
      ));

    it('load handlers fire once for each tag, and the page’s do not fire again', () =>
      expectSameAsInline(
        ['on', 'one', 'bind'].map(
          (method) => script(`$(window).${method}('load.widget resize', ${draws(method)})`) + later(method),
        ),
        { head: head + script(`$(window).on('load', function () { log('page') })`), files: slow },
      ));

    it('under a name of the page’s own, too', () =>
      expectSameAsInline([script(`$j(function () { $j('#a').append(data) })`) + later('a')], {
        head: jQueryOf(pages) + script('var $j = jQuery.noConflict(true)'),
        files: slow,
      }));
  });
}

describe('a global that throws when it is read stops no tag:', () => {
  const TRAPS = {
    'a getter': 'Object.defineProperty(window, "trap", { get() { throw new Error("blocked") } })',
    'a proxy': 'trap = new Proxy(function () {}, { get() { throw new Error("blocked") } })',
  };
  for (const [name, code] of Object.entries(TRAPS)) {
    it(name, () =>
      expectSameAsInline([script(code) + external('ad.js'), external('ad.js', '', 1)], {
        head: script('window.trap = 1'),
        files: { 'ad.js': write(CREATIVE) },
      }),
    );
  }
});
