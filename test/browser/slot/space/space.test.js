import { expect } from '@open-wc/testing';
import { CREATIVE, external, held, HOUSE_AD, raw, slot, SPACER, write } from '../../../support/markup.js';
import { openPage } from '../../../support/open-page.js';

const TALL = '<div class="creative" style="width:300px;height:586px">ad</div>';

function creativeBox(page) {
  const [outer, inner] = ['deferred-slot', '.creative'].map((selector) => page.$(selector)?.getBoundingClientRect());
  return (
    inner && [inner.x - outer.x, inner.y - outer.y, inner.width, inner.height].map((n) => Math.round(n) + 0).join()
  );
}

async function expectBox(page, box) {
  await page.until(() => creativeBox(page) === box).catch(() => expect(creativeBox(page)).to.equal(box));
  expect(page.errors()).to.be.empty;
}

describe('size', () => {
  it('is a minimum that a larger ad may exceed, and the page’s CSS may overrule', async () => {
    const page = await openPage(
      slot('id=a size=100x90', raw(TALL)) +
        slot('id=b size=100x90', raw(CREATIVE)) +
        slot('id=c size=100x90', raw(CREATIVE)),
      {
        head: '<style>#c { min-height: 50px }</style>',
      },
    );
    await page.window.DeferredSlots.slots.load();
    expect(page.$$('deferred-slot').map((element) => element.offsetHeight)).to.deep.equal([586, 90, 50]);
  });
});

describe('fit', () => {
  const FITS = { contain: '52,0,46,90', cover: '0,-101,150,293', crop: '-75,-248,300,586', stretch: '0,0,150,90' };
  for (const [fit, box] of Object.entries(FITS)) {
    it(`${fit} puts 300×586 in 150×90 at ${box}`, async () => {
      const page = await openPage(slot(`fit=${fit} size=150x90`, raw(TALL)));
      await expectBox(page, box);
      expect([page.$('deferred-slot').offsetWidth, page.$('deferred-slot').offsetHeight]).to.deep.equal([150, 90]);
    });
  }

  it('places a creative by each of the nine gravities', async () => {
    const page = await openPage(
      slot('id=s fit=crop size=100x60', raw('<div class="creative" style="width:200px;height:20px">ad</div>')),
    );
    const rows = [
      ['north-west', 'north', 'north-east'],
      ['west', 'center', 'east'],
      ['south-west', 'south', 'south-east'],
    ];
    for (const [row, names] of rows.entries()) {
      for (const [column, gravity] of names.entries()) {
        page.$('#s').setAttribute('gravity', gravity);
        await expectBox(page, `${-50 * column},${20 * row},200,20`);
      }
    }
  });

  it('leaves no gap under a linked image', async () => {
    await expectBox(
      await openPage(
        slot(
          'fit=contain size=150x125',
          raw('<a href="#"><img class="creative" src="{{ads}}/p.gif" width=300 height=250></a>'),
        ),
      ),
      '0,0,150,125',
    );
  });

  it('follows the creative and the slot as they change size', async () => {
    const page = await openPage(slot('id=s fit=contain gravity=south-east size=150x90', raw(TALL)));
    await expectBox(page, '104,0,46,90');
    page.$('.creative').style.height = '60px';
    await expectBox(page, '0,60,150,30');
    page.$('#s').style.width = '100px';
    await expectBox(page, '0,70,100,20');
  });
});

describe('collapse', () => {
  const blank = (...more) => slot('id=s collapse size=300x250 settle=0', raw(''), ...more);

  it('gives the space back below the screen, unless there is a fallback', async () => {
    const page = await openPage(SPACER + blank() + blank(HOUSE_AD).replace('id=s', 'id=t'));
    await page.until(() => page.$('#s').offsetHeight === 0 && page.isShown('.house'));
    await page.catchUp();
    expect(page.$('#t').offsetHeight).to.equal(250);
  });

  for (const anchoring of ['auto', 'none']) {
    it(`waits while the slot is seen, and then moves nothing, with overflow-anchor: ${anchoring}`, async () => {
      const page = await openPage(`${blank()}<div style="height:1000px"></div><p>Reading</p>${SPACER}`, {
        head: `<style>* { overflow-anchor: ${anchoring} }</style>`,
      });
      await page.settled();
      await page.catchUp();
      expect(page.$('#s').offsetHeight).to.equal(250);

      page.window.scrollTo(0, 1100);
      const { top } = page.$('p').getBoundingClientRect();
      await page.until(() => page.$('#s').offsetHeight === 0);
      await page.catchUp();
      expect(page.$('p').getBoundingClientRect().top).to.be.closeTo(top, 1);
    });
  }

  it('opens again for a late ad', async () => {
    const page = await openPage(SPACER + slot('id=s collapse size=300x250 timeout=50', raw(external('ad.js'))), {
      files: { 'ad.js': held(write(CREATIVE)) },
    });
    await page.until(() => page.state('#s') === 'timeout' && page.$('#s').offsetHeight === 0);
    await page.release('ad.js');
    await page.reaches('#s', 'filled');
    expect(page.$('#s').offsetHeight).to.equal(250);
  });
});
