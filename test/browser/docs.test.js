import { expect } from '@open-wc/testing';
import { autop } from '@wordpress/autop';
import { MANUAL_CLOCK } from '../support/clock.js';
import { codeBlocks } from '../support/code-blocks.js';
import { CREATIVE, HOUSE_AD, raw, script, slot, SPACER, write, WRITES_CREATIVE } from '../support/markup.js';
import { NONCE, openPage } from '../support/open-page.js';

const AD = write(CREATIVE);
const files = {
  'show.js': AD,
  'small.js': AD,
  'wide.js': '',
  'remnant.js': AD,
  'zones.js': `function showZone() { ${AD} }`,
};

/** The code blocks in `language`, with the mock network and the built files in place of the examples' addresses. */
async function snippets(path, language = 'html') {
  const text = await (await fetch(path)).text();
  return codeBlocks(text, language).map((code) =>
    code
      .replaceAll('https://ads.example.net', '{{ads}}')
      .replace(/(["'])\/deferred-slot/g, '$1/dist/deferred-slot')
      .replace('https://securepubads.g.doubleclick.net/tag/js/gpt.js', '/fixture/gpt.js')
      .replace('https://revive.example.net/asyncjs.php', '/fixture/revive.js')
      .replaceAll('NONCE', NONCE),
  );
}

const recipeWith = async (text) => (await snippets('/docs/recipes.md')).find((code) => code.includes(text));

describe('the snippets in the docs', () => {
  for (const path of ['/README.md', '/docs/recipes.md', '/docs/from-postscribe.md', '/docs/security.md']) {
    it(`of ${path} show their ads`, async () => {
      const withAds = (await snippets(path)).filter((code) => code.includes('{{ads}}'));
      expect(withAds).not.to.be.empty;
      for (const code of withAds) {
        const page = await openPage(code, { files, head: script('localStorage.adConsent = "yes"') });
        await page.until(() => page.$$('.creative').length === Math.max(1, page.$$('deferred-slot').length), code);
        expect([...page.errors(), ...page.warnings()].join(), code).to.equal('');
        await page.close();
      }
    });
  }

  it('send reports for monitoring', async () => {
    const code = await recipeWith('sendBeacon');
    const page = await openPage(
      script('navigator.sendBeacon = (url, body) => log(body)') + code + slot('', raw(WRITES_CREATIVE)),
    );
    const report = await page.settled();
    expect(page.logs().map((body) => JSON.parse(body))).to.deep.equal([report]);
  });

  it('load the inspector', async () => {
    const [code] = await snippets('/docs/inspector.md', 'js');
    const page = await openPage(script(code));
    await page.until(() => page.$('deferred-slot-inspector')?.shadowRoot.querySelector('h2'));
  });
});

describe('the recipe for Google Publisher Tag', () => {
  const [FETCH, DESTROY] = ['fetch unit-side', 'destroy unit-side'];

  async function openUnits(layOut = (unit) => unit, editHead = (head) => head) {
    const unit = await recipeWith("showUnit('");
    const head = MANUAL_CLOCK + editHead(await recipeWith('function showUnit'));
    const page = await openPage(`<main>${layOut(unit)}</main>`, { head });
    page.window.DeferredSlots.consent('ads', true);
    return { page, unit };
  }

  async function expectAdAfter(page, calls) {
    await page.until(() => page.logs().length >= calls.length && page.$('#unit-side .creative'));
    await page.reaches('deferred-slot', 'filled');
    expect([page.logs(), page.$$('.creative').length, page.errors()]).to.deep.equal([calls, 1, []]);
  }

  it('serves a second mount', async () => {
    const { page, unit } = await openUnits();
    await expectAdAfter(page, [FETCH]);
    page.$('main').innerHTML = unit;
    await expectAdAfter(page, [FETCH, DESTROY, FETCH]);
  });

  it('serves a refresh', async () => {
    const { page } = await openUnits();
    await expectAdAfter(page, [FETCH]);
    await page.until(() => {
      if (page.logs().length === 1) page.window.advanceClock(10_000);
      return page.logs().length > 1;
    });
    await expectAdAfter(page, [FETCH, DESTROY, FETCH]);
  });

  it('fetches a lazy or consent-gated unit only when its slot starts', async () => {
    const named = (unit, name) => unit.replaceAll('unit-side', name);
    const { page } = await openUnits(
      (unit) => unit + named(unit, 'gated').replace('"ads"', '"video"') + SPACER + named(unit, 'lazy'),
    );
    await expectAdAfter(page, [FETCH]);
    page.window.DeferredSlots.consent('video', true);
    await page.until(() => page.$('#gated .creative'));
    page.window.DeferredSlots.slots.last.scrollIntoView();
    await page.until(() => page.$('#lazy .creative'));
    expect(page.logs()).to.deep.equal([FETCH, 'fetch gated', 'fetch lazy']);
  });

  it('fetches nothing for a slot whose consent is withdrawn before the library comes', async () => {
    const { page } = await openUnits(undefined, (head) => head.replace('src=', 'data-src='));
    await page.until(() => page.window.googletag.cmd.length === 2);
    page.window.DeferredSlots.consent('ads', false);
    const { document } = page.window;
    document.head.append(Object.assign(document.createElement('script'), { src: '/fixture/gpt.js' }));
    await page.until(() => page.window.googletag.display);
    expect([page.logs(), page.errors()]).to.deep.equal([[], []]);
  });

  it('gives up on an empty unit without waiting for the deadline', async () => {
    const { page } = await openUnits((unit) => script('var hasNoAd = true') + unit);
    expect((await page.settled()).attempts[0].code).to.equal('said-no-ad');
  });
});

describe('the recipe for Revive', () => {
  it('serves a late slot and a reload, each zone once', async () => {
    const unit = await recipeWith('reviveAsync');
    const page = await openPage(unit + SPACER + unit.replace('zoneid="7"', 'zoneid="8"'));
    const { first, last } = page.window.DeferredSlots.slots;
    const states = [(await first.settled).state];
    last.scrollIntoView();
    states.push((await last.settled).state, (await last.reload()).state);
    expect([states.join(), page.logs().join()]).to.deep.equal(['filled,filled,filled', 'zone 7,zone 8,zone 8']);
  });
});

describe('the recipe for a widget that looks for its units once', () => {
  it('serves a second mount', async () => {
    const [unit] = await snippets('/docs/frameworks.md');
    const library = `window.Widget ??= {
      refresh() { for (const unit of document.querySelectorAll('.widget:empty')) unit.innerHTML = '${CREATIVE}' },
      isNew: true,
    };
    if (Widget.isNew) Widget.refresh();
    Widget.isNew = false`;
    const page = await openPage(`<main>${unit}</main>`, { files: { 'widget.js': library } });
    const states = [(await page.settled()).state];
    page.$('main').innerHTML = page.fill(unit);
    states.push((await page.settled()).state);
    expect([states.join(), page.$$('.creative').length]).to.deep.equal(['filled,filled', 1]);
  });
});

describe('the recipe for a consent banner', () => {
  const BANNERS = {
    'vanilla-cookieconsent': {
      mark: 'cc:onConsent',
      library:
        '<script src="/node_modules/vanilla-cookieconsent/dist/cookieconsent.umd.js"></script>' +
        script(`CookieConsent.run({ hideFromBots: false, categories: { ads: {} }, language: { default: 'en', translations: { en: {
          consentModal: { description: 'Cookies?', acceptAllBtn: 'Accept' }, preferencesModal: { sections: [] } } } } })`),
      undecided: 'pending',
      accept: '[data-role=all]',
      withdraw: ({ CookieConsent }) => CookieConsent.acceptCategory([]),
    },
    Klaro: {
      mark: 'klaroConfig',
      library: '<script defer src="/node_modules/klaro/dist/klaro.js"></script>',
      undecided: 'blocked',
      accept: '.cm-btn-success',
      withdraw({ klaro }) {
        klaro.getManager().changeAll(false);
        klaro.getManager().saveAndApplyConsents();
      },
    },
  };

  afterEach(() => {
    for (const name of ['cc_cookie', 'klaro']) document.cookie = `${name}=;path=/;max-age=0`;
  });

  for (const [name, { mark, library, undecided, accept, withdraw }] of Object.entries(BANNERS)) {
    it(`follows ${name}: a grant, a later visit and a withdrawal`, async () => {
      const body = slot('id=s consent=ads', raw(WRITES_CREATIVE), HOUSE_AD) + (await recipeWith(mark)) + library;
      const firstVisit = await openPage(body);
      await firstVisit.until(() => firstVisit.$(accept));
      await firstVisit.catchUp();
      await firstVisit.reaches('#s', undecided);
      firstVisit.$(accept).click();
      await firstVisit.reaches('#s', 'filled');

      const laterVisit = await openPage(body);
      await laterVisit.reaches('#s', 'filled');
      withdraw(laterVisit.window);
      await laterVisit.reaches('#s', 'blocked');
      expect([laterVisit.$('.creative'), firstVisit.errors(), laterVisit.errors()]).to.deep.equal([null, [], []]);
    });
  }
});

describe('the recipe for WordPress', () => {
  it('shows its ad through autop', async () => {
    const page = await openPage(autop(await recipeWith('nowprocket')), { files, loader: '' });
    await page.settled();
    expect([page.window.document.body.innerText.trim(), page.warnings()]).to.deep.equal(['Buy now', []]);
  });
});
