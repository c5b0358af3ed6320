import { expect } from '@open-wc/testing';
import { MANUAL_CLOCK } from '../../../support/clock.js';
import {
  CREATIVE,
  external,
  held,
  HOUSE_AD,
  PLACEHOLDER,
  raw,
  script,
  slot,
  SPACER,
  write,
} from '../../../support/markup.js';
import { openPage } from '../../../support/open-page.js';

const boxless = (attributes, ...children) => slot(`id=s layout=contents ${attributes}`, ...children);
const END = '<p id="end">End</p>';

describe('layout="contents"', () => {
  const PLACES = {
    'between blocks': `${SPACER}@${SPACER}`,
    'last in its parent': `<div>${SPACER}@</div>${SPACER}`,
    'in a sentence': `${SPACER}<p>Before @ after</p>${SPACER}`,
    'in a flex column': `<div style="display:flex;flex-direction:column;gap:9px">${SPACER}@${END}</div>${SPACER}`,

    'last in a flex column': `<div style="display:flex;flex-direction:column">${SPACER}@</div>${SPACER}`,
    'alone in a grid': `${SPACER}<div style="display:grid">@</div>${SPACER}`,
  };
  for (const [name, around] of Object.entries(PLACES)) {
    it(`starts when it is near the screen, ${name}`, async () => {
      const page = await openPage(
        slot('id=first', raw(CREATIVE)) + around.replace('@', boxless('when=visible', raw(CREATIVE))),
      );
      await page.settled('#first');
      await page.catchUp();
      expect(page.state('#s')).to.equal('pending');
      expect(page.window.DeferredSlots.slots.inView().count).to.equal(1);
      page.window.scrollTo(0, 3800);
      await page.reaches('#s', 'filled');
      expect(page.window.DeferredSlots.slots.inView().first.id).to.equal('s');
    });
  }

  it('follows a pane that scrolls, and waits in one that is hidden', async () => {
    const page = await openPage(
      `<div id="pane" hidden style="height:200px;overflow:auto">${SPACER}${boxless('when=visible', raw(CREATIVE))}${END}</div>`,
    );
    await page.catchUp();
    page.$('#pane').hidden = false;
    await page.catchUp();
    expect(page.state('#s')).to.equal('pending');
    page.$('#end').scrollIntoView();
    await page.reaches('#s', 'filled');
  });

  it('takes no space while it waits or is blank', async () => {
    const rows = (slots) =>
      `<p style="margin:20px">a</p>${slots}<p style="margin:20px">b${slots}c</p><div style="display:grid;gap:9px">${slots}${END}</div>`;
    const endOf = (page) => page.$('#end').getBoundingClientRect().y;
    const expected = endOf(await openPage(SPACER + rows('')));
    const page = await openPage(
      SPACER + rows(boxless('when=visible', raw(CREATIVE)) + boxless('class=blank settle=0', raw(''))),
    );
    await Promise.all(page.$$('.blank').map(({ settled }) => settled));
    expect(endOf(page)).to.equal(expected);
  });

  it('shows its placeholder, and then its fallback, in the line', async () => {
    const placeholder = '<i slot="placeholder" class="placeholder">Wait</i>';
    const page = await openPage(
      `<p><b>Text</b> ${boxless('settle=0', raw(external('ad.js')), placeholder, HOUSE_AD)}</p>`,
      {
        files: { 'ad.js': held('') },
      },
    );
    const topOf = (selector) => page.$(selector).getBoundingClientRect().top;
    await page.reaches('#s', 'loading');
    expect(topOf('.placeholder')).to.be.closeTo(topOf('b'), 1);
    await page.release('ad.js');
    await page.until(() => page.isShown('.house'));
    expect(topOf('.house')).to.be.closeTo(topOf('b'), 1);
    expect([page.state('#s'), page.isShown('.placeholder')]).to.deep.equal(['empty', false]);
  });

  it('is never painted beside its placeholder, or beside the ad before it', async () => {
    const page = await openPage(`<div id="column">${boxless('when=manual', raw('<div>Buy</div>'), PLACEHOLDER)}</div>`);
    await page.catchUp();
    const column = page.$('#column');
    const heights = new Set([column.offsetHeight]);
    new page.window.ResizeObserver(() => heights.add(column.offsetHeight)).observe(column);
    await page.$('#s').load();
    await page.$('#s').reload();
    await page.catchUp();
    expect(heights.size).to.equal(1);
  });

  it('gives the page no box, and the tag its parent’s', async () => {
    const page = await openPage(`<div style="width:400px">${boxless('', raw(CREATIVE), PLACEHOLDER)}</div>`);
    await page.settled();
    const widths = () => ['#s', 'deferred-content'].map((selector) => page.$(selector).offsetWidth);
    expect(widths()).to.deep.equal([0, 400]);
    Object.assign(page.$('#s'), { style: 'width:200px' }).setAttribute('layout', 'box');
    await page.until(() => String(widths()) === '200,200');
  });

  it('collapses what a blank tag left, once that is out of sight', async () => {
    const page = await openPage(boxless('collapse settle=0', raw('<div style="height:300px"></div>')) + END + SPACER);
    await page.settled();
    page.window.scrollTo(0, 150);
    await page.catchUp();
    expect(page.$('#end').offsetTop).to.be.above(300);
    page.window.scrollTo(0, 1000);
    await page.until(() => page.$('#end').offsetTop < 50);
  });

  for (const [name, ad] of Object.entries({ 'an element': CREATIVE, 'bare text': 'Buy now' })) {
    it(`is viewable, and refreshes, with ${name}`, async () => {
      const page = await openPage(`${SPACER}<p>${boxless('refresh=30s', raw(script('log("ran")') + ad))}</p>${END}`, {
        head: MANUAL_CLOCK + script('addEventListener("slot-viewable", () => log("viewable"))'),
      });
      await page.settled();
      await page.catchUp();
      page.window.advanceClock(40_000);
      await page.catchUp();
      expect(page.logs()).to.deep.equal(['ran']);
      page.$('#end').scrollIntoView();
      await page.until(
        () => page.window.waitingTimers().includes(30_000) && page.window.waitingTimers().includes(1000),
      );
      page.window.advanceClock(30_000);
      await page.until(() => page.logs().length === 3);
      await page.settled();
      expect(page.logs()).to.deep.equal(['ran', 'viewable', 'ran']);
      expect(page.$('p').innerText).to.equal('Buy now');
    });
  }

  for (const [onSlot, onTemplate] of [['size=300x250'], ['fit=crop'], ['isolate=frame'], ['', 'size=300x250']]) {
    it(`is overruled by ${onSlot || `a template’s ${onTemplate}`}, with a warning`, async () => {
      const page = await openPage(boxless(onSlot, raw(script(write(CREATIVE)), onTemplate)));
      expect((await page.settled()).state).to.equal('filled');
      expect(page.window.getComputedStyle(page.$('#s')).display).to.equal('block');
      expect(page.warnings()).to.have.length(1);
      expect(page.warnings()[0]).to.contain('layout="contents"');
    });
  }
});
