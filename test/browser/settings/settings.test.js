import { expect } from '@open-wc/testing';
import { CREATIVE, external, LOADER, raw, script, SILENT, slot } from '../../support/markup.js';
import { openPage } from '../../support/open-page.js';

const boxOf = (element) => [element.offsetWidth, element.offsetHeight];

describe('attributes', () => {
  async function expectDeadline(ms, slotAttributes, templateAttributes = '', loaderAttributes = '') {
    const page = await openPage(slot(`id=s ${slotAttributes}`, raw(external('silent.js'), templateAttributes)), {
      head: script('var time = 1; performance.now = () => time'),
      loader: LOADER.replace('async', loaderAttributes),
      files: { 'silent.js': SILENT },
    });
    await page.requested('silent.js');
    page.window.time += ms - 1;
    // A change in the content has the tag judged again.
    page.$('deferred-content').title = 'changed';
    await page.catchUp();
    expect(page.state('#s'), `${slotAttributes} just before ${ms}`).to.equal('loading');
    page.window.time += 1;
    await page.reaches('#s', 'timeout');
  }

  it('take times in ms or s, in any case', async () => {
    for (const value of ['1500', '1500ms', '1.5s', ' 1.5 S ']) await expectDeadline(1500, `timeout="${value}"`);
  });

  it('come from the template, the slot, the loader or the default, in that order', async () => {
    await expectDeadline(1000, 'timeout=2s', 'timeout=1s', 'data-timeout=3s');
    await expectDeadline(2000, 'timeout=2s', '', 'data-timeout=3s');
    await expectDeadline(3000, 'timeout=bad', '', 'data-timeout=3s');
    await expectDeadline(5000, '');
  });

  it('take sizes and keywords as people type them', async () => {
    const sizes = ['300x250', '300X250', ' 300 × 250 '];
    const page = await openPage(
      sizes.map((size) => slot(`size="${size}" when=" Manual " style="float:left"`, raw(CREATIVE))).join(''),
    );
    await page.catchUp();
    expect(page.$$('deferred-slot').map(boxOf)).to.deep.equal(sizes.map(() => [300, 250]));
    expect([page.warnings(), page.window.DeferredSlots.slots.pending().count]).to.deep.equal([[], 3]);
  });

  const BAD = {
    size: 'big',
    timeout: '-1',
    settle: 'soon',
    ready: '>>',
    when: 'later',
    margin: '1.2.3px',
    media: 'screen and',
    collapse: 'maybe',
    'tcf-purposes': 'ads',
    'tcf-vendor': 'acme',
    refresh: '5s',
    isolate: 'jail',
    layout: 'flat',
    warm: 'hot',
    fit: 'snug',
    writer: 'quill',
  };
  for (const [name, value] of Object.entries(BAD)) {
    it(`name a bad ${name} once, and the ad still runs`, async () => {
      const page = await openPage(slot(`name=top ${name}="${value}"`, raw(CREATIVE)));
      await page.settled();
      expect((await page.$('deferred-slot').reload()).state).to.equal('filled');
      expect(page.warnings()).to.have.length(1);
      expect(page.warnings()[0]).to.contain('"top"').and.contain(`${name}="${value}"`);
    });
  }
});

describe('templates', () => {
  it('in the raw form may be cut over several xmp elements', async () => {
    const page = await openPage(
      slot('id=s', '<template>\n<!-- note --><xmp><xmp>a &lt; b</xm</xmp><xmp>p>c</xmp>\n</template>'),
    );
    await page.settled();
    expect(page.$('deferred-content').innerHTML).to.equal('<xmp>a &lt; b</xmp>c');
  });

  for (const [name, attributes, tag, count] of [
    ['alone', '', external('a.js'), 0],
    ['after other markup', '', `<p>x</p>${external('a.js')}`, 1],
    ['behind consent', 'consent=gpc', external('a.js'), 1],
  ]) {
    it(`that are bare and hold a URL ${name} get ${count} warnings`, async () => {
      const page = await openPage(slot(attributes, `<template>${tag}</template>`), {
        files: { 'a.js': 'document.write("ad")' },
      });
      expect((await page.settled()).state).to.equal('filled');
      expect(page.warnings().filter((warning) => warning.includes('<xmp>'))).to.have.length(count);
    });
  }
});

describe('the stylesheet', () => {
  it('reserves the same box as the script will', async () => {
    const sizes = ['300x250', '728X90', '160 × 600', '970x250', '320x50'];
    const body = sizes
      .map((size) =>
        slot(`size="${size}" when=manual style="float:left"`, '<p slot="fallback" style="height:900px">x</p>'),
      )
      .join('');
    const head = '<link rel="stylesheet" href="/dist/deferred-slot.css">';
    const expected = sizes.map((size) => size.match(/\d+/g).map(Number));
    expect((await openPage(body, { head, loader: '' })).$$('deferred-slot').map(boxOf)).to.deep.equal(expected);
    expect((await openPage(body, { head })).$$('deferred-slot').map(boxOf)).to.deep.equal(expected);
  });
});
