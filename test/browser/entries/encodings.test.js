import { expect } from '@open-wc/testing';
import { quote, raw, script, slot, write } from '../../support/markup.js';
import { openPage } from '../../support/open-page.js';

const CLASSIC_SCRIPTS = ['', '-postscribe', '-compat', '-inspector'].map((part) => `/dist/deferred-slot${part}.js`);
const STYLESHEET = '/dist/deferred-slot.css';

/** Each encoding with a word that it can hold. windows-1251 has no multiplication sign, so sizes use an entity. */
const WORDS = {
  Shift_JIS: '広告表',
  'EUC-KR': '광고',
  GBK: '广告',
  'windows-1251': 'Реклама',
  'UTF-16LE': '広告 Реклама',
};

for (const file of [...CLASSIC_SCRIPTS, STYLESHEET]) {
  it(`${file} is printable ASCII, and is served here with no charset`, async () => {
    const response = await fetch(file);
    expect(response.headers.get('content-type')).to.match(/^text\/(css|javascript)$/);
    expect((await response.text()).match(/.{0,20}[^\t\n -~].{0,20}/g)).to.equal(null);
  });
}

for (const [encoding, word] of Object.entries(WORDS)) {
  describe(`on a page in ${encoding}`, () => {
    const headers = { 'content-type': `text/html; charset=${encoding}` };
    // UTF-16 is the one encoding that ASCII is no part of, so the page has to name its scripts' encoding.
    const charset = encoding === 'UTF-16LE' ? 'charset="utf-8"' : '';
    const tag = script(write(`<b class="creative">${word}</b>`));

    it('every script runs, and ads keep their text', async () => {
      const slots = ['size="300&times;250"', 'writer="postscribe"', 'isolate="frame" size="300x250"'];
      const page = await openPage(
        `${slots.map((attributes) => slot(attributes, raw(tag))).join('')}<div id="box"></div>`,
        {
          headers,
          loader:
            CLASSIC_SCRIPTS.map((src) => `<script src="${src}" ${charset}></script>`).join('') +
            script(`postscribe('#box', ${quote(tag)})`),
        },
      );
      expect([page.window.document.characterSet, page.errors()]).to.deep.equal([encoding, []]);
      await page.until(() => page.$$('deferred-slot[state=filled]').length === slots.length);
      const framed = page.$('[isolate] iframe').contentDocument.querySelector('.creative');
      expect([...page.$$('.creative'), framed].map((ad) => ad.textContent)).to.deep.equal([word, word, word, word]);
      expect(page.$('deferred-slot').offsetHeight).to.equal(250);
      await page.until(() => page.$('deferred-slot-inspector')?.shadowRoot.textContent.includes('filled'));
      expect([...page.errors(), ...page.warnings()]).to.be.empty;
    });

    it('the stylesheet reserves a size with a multiplication sign', async () => {
      const page = await openPage(`<div style="float:left">${slot('size="728&times;90"', raw(tag))}</div>`, {
        headers,
        head: `<link rel="stylesheet" href="${STYLESHEET}">`,
        loader: '',
      });
      const { offsetWidth, offsetHeight } = page.$('deferred-slot');
      expect([offsetWidth, offsetHeight]).to.deep.equal([728, 90]);
    });
  });
}
