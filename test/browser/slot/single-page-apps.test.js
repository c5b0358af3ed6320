import { expect, oneEvent } from '@open-wc/testing';
import { CREATIVE, external, LOADER, raw, slot, write } from '../../support/markup.js';
import { openPage } from '../../support/open-page.js';

const files = { 'ad.js': `log('ran'); ${write(CREATIVE)}` };

async function expectOneAdAfter(page, runs) {
  await page.reaches('deferred-slot', 'filled');
  await page.catchUp();
  expect({
    ads: page.$$('.creative').length,
    runs: page.logs().length,
    requests: (await page.requests()).length,
  }).to.deep.equal({ ads: 1, runs, requests: runs });
  expect([...page.errors(), ...page.warnings().filter((warning) => warning.startsWith('deferred-slot'))]).to.be.empty;
}

for (const framework of ['react', 'vue']) {
  describe(`in ${framework}`, () => {
    it('a slot runs once through re-renders, and once more after navigating away and back', async () => {
      const page = await openPage('<div id="app"></div>', {
        files,
        loader: `<script src="/fixture/${framework}.js"></script>`,
      });
      const show = (title, hasAd) => page.window.show({ title, hasAd, tag: page.fill(external('ad.js')) });
      await show('first', true);
      await show('second', true);
      await expectOneAdAfter(page, 1);
      await show('third', true);
      await expectOneAdAfter(page, 1);

      await show('elsewhere', false);
      expect(page.window.DeferredSlots.slots.count).to.equal(0);
      await show('back', true);
      await expectOneAdAfter(page, 2);
    });
  });
}

describe('with Turbo', () => {
  it('a slot runs once for each visit, restoration and previewed visit', async () => {
    const page = await openPage(`<a href="{{page}}-other">Other</a>${slot('', raw(external('ad.js')))}`, {
      files,
      head: '<script src="/fixture/turbo.js"></script>',
      others: { other: '<a href="{{page}}">Back</a>' },
    });
    const navigate = async (go) => {
      const loaded = oneEvent(page.window.document, 'turbo:load');
      go();
      await loaded;
    };
    const followLink = () => navigate(() => page.$('a').click());
    await expectOneAdAfter(page, 1);

    await followLink();
    await navigate(() => page.window.history.back());
    await expectOneAdAfter(page, 2);

    await followLink();
    // The cached copy is shown as a preview for as long as the fresh page is kept waiting.
    const { fetch } = page.window;
    let sawPreview = false;
    page.window.fetch = async (...request) => {
      page.window.fetch = fetch;
      await page.until(() => (sawPreview = Boolean(page.$('[data-turbo-preview] deferred-slot'))));
      await page.catchUp();
      return fetch(...request);
    };
    await followLink();
    await expectOneAdAfter(page, 3);
    expect(sawPreview).to.be.true;
  });
});

describe('a snapshot that was kept as markup', () => {
  it('loses its old ad and shows one new one', async () => {
    const page = await openPage(`<main>${slot('', raw(external('ad.js')))}</main>`, { files, loader: LOADER });
    await page.settled();
    const snapshot = page.$('main').innerHTML;
    expect(snapshot).to.contain('class="creative"');
    page.$('main').innerHTML = snapshot;
    expect(page.state('deferred-slot')).to.equal('pending');
    await expectOneAdAfter(page, 2);
  });
});
