import { expect } from '@open-wc/testing';
import { MANUAL_CLOCK } from '../../../support/clock.js';
import { CREATIVE, external, PLACEHOLDER, raw, script, slot, SPACER, write } from '../../../support/markup.js';
import { openPage } from '../../../support/open-page.js';

const head =
  MANUAL_CLOCK +
  '<style>body { margin: 0 }</style>' +
  script(`
  addEventListener('slot-viewable', () => log('viewable'));
  function setHidden(value) {
    Object.defineProperty(document, 'hidden', { value, configurable: true });
    document.dispatchEvent(new Event('visibilitychange'));
  }`);

const picture = (width, height) => `<canvas width=${width} height=${height} style="display:block"></canvas>`;

async function open(attributes, tag = CREATIVE, files) {
  const page = await openPage(slot(`id=s ${attributes}`, raw(tag), PLACEHOLDER) + SPACER, { head, files });
  await page.settled();
  const isCounting = () => page.window.waitingTimers().length > 0;
  const isCountingToRefresh = () => page.window.waitingTimers().some((ms) => ms > 1000);
  /** Does `action`, waits until the slot has noticed, and then lets `ms` pass. */
  const spendOnce = (hasNoticed) => async (ms, action) => {
    action?.(page.window);
    await page.catchUp();
    await page.until(hasNoticed);
    page.window.advanceClock(ms);
    await page.catchUp();
  };
  page.spendInView = spendOnce(attributes.includes('refresh') ? isCountingToRefresh : isCounting);
  page.spendUnseen = spendOnce(() => !isCounting());
  return page;
}

describe('slot-viewable', () => {
  // The second is the least that counts as large, in a shape that fits the runner's window.
  for (const [width, height, tooFar, nearEnough] of [
    [300, 250, 130, 120],
    [485, 500, 360, 340],
  ]) {
    it(`needs more than ${height - tooFar} px of ${width}x${height} in view, and fires once`, async () => {
      const page = await open('', picture(width, height));
      await page.spendUnseen(2000, (window) => window.scrollTo(0, tooFar));
      expect(page.logs()).to.be.empty;
      await page.spendInView(1000, (window) => window.scrollTo(0, nearEnough));
      expect(page.logs()).to.deep.equal(['viewable']);
      page.window.scrollTo(0, 0);
      await page.catchUp();
      page.window.advanceClock(1000);
      await page.catchUp();
      expect(page.logs()).to.deep.equal(['viewable']);
    });
  }

  /** Each is the slot's attributes, the ad, a scroll that hides too much of it, and one that does not. */
  const OWN_PIXELS = {
    'in a taller slot': ['size=300x600', picture(300, 250), 260, 0],
    'in a wrapper as wide as the page': ['', `<div>${picture(300, 250)}</div>`, 160, 100],
    'in several parts': ['', picture(300, 20) + picture(300, 200) + picture(300, 20), 150, 90],
    'of text on a coloured box': [
      '',
      '<div style="width:300px;height:250px;background:teal"><b>Buy</b></div>',
      150,
      100,
    ],
    'of text in a box': ['', '<div style="width:300px;height:250px;background:teal">Buy</div>', 150, 100],
    'that is cropped': ['size=100x100 fit=crop', picture(300, 600), 60, 40],
    'with no box': ['layout=contents', picture(300, 250), 150, 100],
  };
  for (const [name, [attributes, ad, tooFar, nearEnough]] of Object.entries(OWN_PIXELS)) {
    it(`counts the pixels of an ad ${name}`, async () => {
      const page = await open(attributes, ad);
      await page.spendUnseen(2000, (window) => window.scrollTo(0, tooFar));
      expect(page.logs()).to.be.empty;
      await page.spendInView(1000, (window) => window.scrollTo(0, nearEnough));
      expect(page.logs()).to.deep.equal(['viewable']);
    });
  }

  it('counts a fixed ad, wherever its slot is', async () => {
    const page = await open(
      '',
      `<div style="height:0;overflow:hidden"><p style="position:fixed;bottom:0">Buy</p></div>`,
    );
    await page.spendInView(1000, (window) => window.scrollTo(0, 2000));
    expect(page.logs()).to.deep.equal(['viewable']);
  });

  it('follows an ad that is replaced, and not one that is hidden', async () => {
    const page = await open('');
    await page.spendUnseen(2000, () => (page.$('#s').style.visibility = 'hidden'));
    expect(page.logs()).to.be.empty;
    page.$('.creative').outerHTML = picture(300, 250);
    await page.spendInView(1000, () => (page.$('#s').style.visibility = ''));
    expect(page.logs()).to.deep.equal(['viewable']);
  });

  it('needs one second without a break, in a visible tab', async () => {
    const page = await open('size=300x250');
    await page.spendInView(600);
    await page.spendUnseen(5000, (window) => window.setHidden(true));
    await page.spendInView(600, (window) => window.setHidden(false));
    expect(page.logs()).to.be.empty;
    await page.spendInView(400);
    expect(page.logs()).to.deep.equal(['viewable']);
  });
});

describe('refresh', () => {
  const counting = script('log("ran")') + '<a href="#" class="creative">Buy</a>';
  const runsOf = (page) => page.logs().filter((line) => line === 'ran').length;

  it('counts only viewable time', async () => {
    const page = await open('size=300x250 refresh=100s', counting);
    await page.spendInView(50_000);
    await page.spendUnseen(500_000, (window) => window.scrollTo(0, 2000));
    await page.spendUnseen(500_000, (window) => (window.setHidden(true), window.scrollTo(0, 0)));
    await page.spendInView(30_000, (window) => window.setHidden(false));
    expect(runsOf(page)).to.equal(1);
    await page.spendInView(20_000);
    await page.settled();
    expect([runsOf(page), page.$$('.creative').length]).to.deep.equal([2, 1]);
  });

  it('waits while the reader has focus in the ad', async () => {
    const page = await open('size=300x250 refresh=30s', counting);
    await page.spendInView(30_000, () => page.$('.creative').focus());
    expect(runsOf(page)).to.equal(1);
    page.$('.creative').blur();
    await page.until(() => runsOf(page) === 2);
  });

  it('keeps the old ad and its space until the new one shows, and gives the new one the ids', async () => {
    const tag = script(
      `document.write('<script src="{{ads}}/' + (window.hasRun ? 'second' : 'first') + '.js"><\\/script>'); hasRun = true`,
    );
    const draws = (text) => `${write('<div id="unit" style="height:200px"></div>')} unit.textContent = '${text}'`;
    const page = await open('refresh=30s', tag, {
      'first.js': draws('old'),
      'second.js': { hold: true, body: draws('new') },
    });
    const seen = new Set();
    const note = () => seen.add([page.$('#s').innerText.trim(), page.$('#s').offsetHeight].join());
    await page.spendInView(30_000);
    await page.requested('second.js');
    note();
    await page.release('second.js');
    await page.settled();
    note();
    expect([...seen]).to.deep.equal(['old,200', 'new,200']);
  });

  it('removes the old ad if consent is withdrawn meanwhile', async () => {
    const page = await openPage(slot('id=s consent=ads', raw(external('ad.js'))), {
      files: { 'ad.js': write(CREATIVE) },
    });
    page.window.DeferredSlots.consent('ads', true);
    await page.settled();
    const again = page.$('#s').reload();
    page.window.DeferredSlots.consent('ads', false);
    expect([page.$('.creative'), (await again).state]).to.deep.equal([null, 'blocked']);
  });
});
