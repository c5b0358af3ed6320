import { expect, oneEvent } from '@open-wc/testing';
import {
  CREATIVE,
  external,
  held,
  HOUSE_AD,
  LOADER,
  PLACEHOLDER,
  raw,
  script,
  slot,
  write,
} from '../../support/markup.js';
import { openPage } from '../../support/open-page.js';

const AD = `log('ran'); ${write(CREATIVE)}`;
const files = { 'ad.js': AD, 'slow.js': held(AD), 'other.js': write('<b class="other">Other</b>') };
const NO_AD = raw(script('DeferredSlots.noFill()'));

const shown = (page) => ['.creative', '.placeholder', '.house', '.other'].filter(page.isShown).join();

async function expectOneAd(page, runs) {
  await page.until(() => page.logs().length >= runs);
  await page.reaches('deferred-slot', 'filled');
  await page.catchUp();
  expect([page.$$('.creative').length, shown(page), page.logs().length]).to.deep.equal([1, '.creative', runs]);
  expect(page.errors()).to.be.empty;
}

async function openForTurbo(body, next = body) {
  const page = await openPage(`<main>${body}</main>`, {
    files,
    head: '<meta name="turbo-refresh-method" content="morph"><script src="/fixture/turbo.js"></script>',
    others: { next: `<main>${next}</main>` },
  });
  const { fetch } = page.window;
  page.window.fetch = (url, options) =>
    fetch(options?.method ? page.fill('{{page}}-next') : url, options).then(withoutUrl);
  // The next page is served from another address, which Turbo must not take for a redirect.
  const withoutUrl = (response) => Object.defineProperty(response, 'url', { value: page.window.location.href });
  async function morph() {
    const morphed = oneEvent(page.window.document, 'turbo:morph');
    page.window.Turbo.session.refresh(page.window.location.href);
    await morphed;
  }
  return { page, morph };
}

const openFor =
  (library) =>
  async (body, next = body) => {
    const page = await openPage(`<main>${body}</main>`, { files, head: '<script src="/fixture/morphs.js"></script>' });
    return { page, morph: async () => page.window.morphs[library](page.$('main'), page.fill(`<main>${next}</main>`)) };
  };

for (const [library, open] of Object.entries({
  Turbo: openForTurbo,
  Idiomorph: openFor('Idiomorph'),
  Alpine: openFor('Alpine'),
})) {
  describe(`after a morph by ${library}`, () => {
    it('the ad comes back once, each time', async () => {
      const { page, morph } = await open(slot('id=s', raw(external('ad.js')), PLACEHOLDER, HOUSE_AD));
      const element = page.$('#s');
      let ends = 0;
      element.addEventListener('slot-end', () => ends++);
      for (const runs of [1, 2]) {
        await expectOneAd(page, runs);
        await morph();
      }
      await expectOneAd(page, 3);
      expect([page.$('#s') === element, ends]).to.deep.equal([true, 2]);
    });

    it('a loading slot keeps its placeholder, and ends with one ad', async () => {
      const { page, morph } = await open(slot('id=s', raw(external('slow.js')), PLACEHOLDER));
      await page.requested('slow.js');
      await morph();
      await page.reaches('#s', 'loading');
      expect([shown(page), page.$('#s').ariaBusy]).to.deep.equal(['.placeholder', 'true']);
      await page.release('slow.js');
      await expectOneAd(page, 1);
    });

    it('a pending slot keeps its placeholder, and does not start', async () => {
      const { page, morph } = await open(slot('id=s when=manual', raw(external('ad.js')), PLACEHOLDER));
      await page.reaches('#s', 'pending');
      await morph();
      await page.catchUp();
      expect([page.state('#s'), shown(page), await page.requests()]).to.deep.equal(['pending', '.placeholder', []]);
    });

    for (const fallback of [HOUSE_AD, '<i slot="fallback" class="house">Subscribe</i>']) {
      it(`a failed slot shows its fallback, ${fallback}`, async () => {
        const { page, morph } = await open(slot('id=s', NO_AD, PLACEHOLDER, fallback));
        await page.until(() => page.isShown('.house'));
        await morph();
        await page.until(() => page.state('#s') === 'empty' && shown(page) === '.house');
        expect(page.$$('.house')).to.have.length(1);
      });
    }

    // Alpine does not morph the content of a template.
    if (library === 'Alpine') return;

    it('a slot that has been given another tag runs that, even if it was waiting for consent', async () => {
      const zones = (file) => slot('id=a', raw(external(file))) + slot('id=b consent=ads', raw(external(file)));
      const { page, morph } = await open(zones('ad.js'), zones('other.js'));
      await page.reaches('#a', 'filled');
      await morph();
      page.window.DeferredSlots.consent('ads', true);
      await page.until(() => page.$$('.other').length === 2);
      expect(page.$('.creative')).to.be.null;
    });
  });
}

describe('a slot with data-turbo-permanent', () => {
  it('keeps its ad through a morph', async () => {
    const { page, morph } = await openForTurbo(slot('id=s data-turbo-permanent', raw(external('ad.js'))));
    await expectOneAd(page, 1);
    await morph();
    await expectOneAd(page, 1);
  });
});

for (const framework of ['react', 'vue']) {
  describe(`when ${framework} hydrates a slot whose ad has come`, () => {
    const html = `${raw(external('ad.js'))}${HOUSE_AD}<p slot="placeholder">Advertisement</p>`;

    for (const [given, outcome, runs] of [
      // Vue sets a custom element's properties again, `innerHTML` too.
      framework === 'react' ? ['markup', 'stays', 1] : ['markup', 'comes back once', 2],
      ['children', 'comes back once', 2],
    ]) {
      it(`and gives it ${given}, the ad ${outcome}`, async () => {
        const page = await openPage(`<div id="app"><main>${slot('name="top" size="300x250"', html)}</main></div>`, {
          files,
          head: '<script src="/fixture/hydration.js"></script>' + script('console.error = () => {}'),
          loader: LOADER,
        });
        await expectOneAd(page, 1);
        await page.window.hydrate[framework](
          given === 'markup' ? { html: page.fill(html) } : { tag: page.fill(external('ad.js')) },
        );
        await expectOneAd(page, runs);
        expect(page.$('main').innerText.trim()).to.equal('Buy now');
      });
    }

    it('and one that waits shows only its placeholder, and runs its tag later', async () => {
      const page = await openPage(`<div id="app"><main>${slot('name="top" size="300x250"', html)}</main></div>`, {
        files,
        head: '<script src="/fixture/hydration.js"></script>' + script('console.error = () => {}'),
        loader: LOADER.replace('async', 'data-when=manual'),
      });
      await page.catchUp();
      await page.window.hydrate[framework]({ tag: page.fill(external('ad.js')) });
      await page.catchUp();
      expect(page.$('main').innerText.trim()).to.equal('Advertisement');
      page.$('deferred-slot').load();
      await expectOneAd(page, 1);
    });
  });
}

describe('reload()', () => {
  const CHANGES = {
    'removed the ad': (element) => element.lastChild.remove(),
    'emptied the ad': (element) => element.lastChild.replaceChildren(),
    'moved the ad out': (element) => element.after(element.lastChild),
    'copied the children': (element) =>
      element.replaceChildren(...element.cloneNode(true).childNodes, element.lastChild.cloneNode(true)),
    'wrapped the ad': (element) => {
      const wrapper = element.ownerDocument.createElement('div');
      wrapper.append(element.lastChild);
      element.append(wrapper);
    },
    'removed the ad that was held over': (element) => {
      element.reload();
      element.lastChild.remove();
    },
  };
  for (const [change, apply] of Object.entries(CHANGES)) {
    it(`gives one ad after the page has ${change}`, async () => {
      const page = await openPage(slot('id=s', raw(external('ad.js')), PLACEHOLDER), { files });
      await expectOneAd(page, 1);
      apply(page.$('#s'));
      expect((await page.$('#s').reload()).state).to.equal('filled');
      await expectOneAd(page, 2);
    });
  }
});

describe('an ad that closes itself stays closed', () => {
  const OWN_BOX = 'var box = document.currentScript.parentNode;';
  for (const [means, code, close] of [
    ['a timer', 'setInterval(() => window.isDue && box.remove(), 10)', (page) => (page.window.isDue = true)],
    ['a button', `box.querySelector('b').onclick = () => box.remove()`, (page) => page.$('.creative').click()],
    ['a message', `addEventListener('message', () => box.remove())`, (page) => page.window.postMessage('close')],
  ]) {
    it(`by ${means}`, async () => {
      const page = await openPage(slot('id=s', raw(script(`${OWN_BOX} ${AD} ${code}`))));
      await expectOneAd(page, 1);
      close(page);
      await page.until(() => !page.$('.creative'));
      await page.catchUp();
      expect(page.logs()).to.have.length(1);
    });
  }
});

describe('an ad that the page keeps removing', () => {
  it('comes back once, and then a warning says so', async () => {
    const page = await openPage(slot('id=s', raw(external('ad.js'))), { files });
    for (const runs of [1, 2]) {
      await expectOneAd(page, runs);
      page.$('deferred-content').remove();
    }
    await page.catchUp();
    expect(page.logs()).to.have.length(2);
    expect(page.warnings().join()).to.contain('removed again');
  });
});
