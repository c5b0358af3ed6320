import { expect } from '@open-wc/testing';
import { CREATIVE, external, held, raw, script, slot, write } from '../../support/markup.js';
import { openPage } from '../../support/open-page.js';

const inMain = (html, attributes = '') => `<main>${slot(`id=s ${attributes}`, raw(html))}</main><aside></aside>`;
const move = (page) => page.window.document.body.append(page.$('main'));

/** What routers do to make the scripts of a new page run: each that is JavaScript is replaced by a fresh copy. */
function renewScripts(root, document) {
  for (const old of root.querySelectorAll('script')) {
    if (!['', 'module', 'text/javascript'].includes(old.type) || 'astroExec' in old.dataset) continue;
    const copy = document.createElement('script');
    for (const { name, value } of old.attributes) copy.setAttribute(name, value);
    copy.text = old.text;
    old.replaceWith(copy);
  }
}

describe('a script that has run', () => {
  const TAG = `${script(`log('inline')`)}${external('ad.js')}${external('late.js', 'defer')}`;
  const files = { 'ad.js': `log('ad'); ${write(CREATIVE)}`, 'late.js': `log('late')` };

  async function openFilled() {
    const page = await openPage(inMain(TAG), { files });
    await page.until(() => page.logs().length === 3 && page.state('#s') === 'filled');
    await page.catchUp();
    return page;
  }

  it('does not run again when a router keeps its slot for the next page', async () => {
    const page = await openFilled();
    move(page);
    renewScripts(page.$('main'), page.window.document);
    await page.catchUp();
    expect(page.logs()).to.deep.equal(['inline', 'ad', 'late']);
    expect([page.$$('.creative').length, await page.requests()]).to.deep.equal([1, ['ad.js', 'late.js']]);
  });

  it('does not run twice when the router comes while it is on its way', async () => {
    const page = await openPage(inMain(external('ad.js', 'async')), { files: { 'ad.js': held(files['ad.js']) } });
    await page.requested('ad.js');
    await page.until(() => page.$('#s script'));
    move(page);
    renewScripts(page.$('main'), page.window.document);
    await page.release('ad.js');
    await page.reaches('#s', 'filled');
    await page.catchUp();
    expect(page.logs()).to.deep.equal(['ad']);
  });

  it('does not run from a snapshot whose scripts are renewed before it is inserted', async () => {
    const page = await openFilled();
    const { document, DOMParser, Event } = page.window;
    document.dispatchEvent(new Event('turbo:before-cache'));
    const snapshot = new DOMParser().parseFromString(page.$('main').outerHTML, 'text/html');
    const copy = document.adoptNode(snapshot.querySelector('main'));
    renewScripts(copy, document);
    page.$('main').replaceWith(copy);
    await page.until(() => page.logs().length >= 6 && page.state('#s') === 'filled');
    await page.catchUp();
    expect(page.logs()).to.deep.equal(['inline', 'ad', 'late', 'inline', 'ad', 'late']);
  });

  it('stays as it is inline while no router acts', async () => {
    const page = await openFilled();
    expect(page.$$('#s script').map((element) => element.getAttributeNames().join())).to.deep.equal([
      '',
      'src',
      'src,defer',
    ]);
  });

  it("leaves a tag's data as it is", async () => {
    const page = await openPage(inMain(`${CREATIVE}<script type="application/json">{}</script>`));
    await page.settled();
    move(page);
    expect(page.$('#s script').type).to.equal('application/json');
  });
});

describe('a slot that is moved', () => {
  const fillsFrame = (size = 'width=300 height=250') =>
    `<iframe ${size}></iframe>` +
    script(`log('ran'); var inner = document.currentScript.previousSibling.contentDocument;
      inner.write('<p>ad</p>'); inner.close()`);
  const showsAd = (page) => page.state('#s') === 'filled' && page.$('iframe').contentDocument.querySelector('p');

  it('runs again each time that blanks a frame which its script has filled', async () => {
    const page = await openPage(inMain(fillsFrame()));
    for (const runs of [1, 2]) {
      await page.until(() => page.logs().length === runs && showsAd(page));
      move(page);
    }
    await page.until(() => page.logs().length === 3 && showsAd(page));
    expect(page.$$('iframe')).to.have.length(1);
  });

  it('while its route is hidden asks for no ad until that is shown', async () => {
    const page = await openPage(inMain(fillsFrame()));
    await page.until(() => showsAd(page));
    page.$('main').hidden = true;
    move(page);
    await page.catchUp();
    expect(page.logs()).to.have.length(1);
    page.$('main').hidden = false;
    await page.until(() => page.logs().length === 2 && showsAd(page));
  });

  for (const [what, tag] of [
    ['has an address', `<iframe src="{{ads}}/ad.html"></iframe>${script(`log('ran')`)}`],
    ['is only a helper', CREATIVE + fillsFrame('width=0 height=0')],
  ]) {
    it(`keeps its ad if the frame ${what}`, async () => {
      const page = await openPage(inMain(tag), { files: { 'ad.html': 'ad' } });
      await page.reaches('#s', 'filled');
      move(page);
      await page.catchUp();
      await page.catchUp();
      expect([page.logs(), page.state('#s')]).to.deep.equal([['ran'], 'filled']);
    });
  }

  it('each time its ad comes stops asking for more, and says so', async () => {
    const page = await openPage(inMain(fillsFrame(), 'when=manual'));
    page.$('#s').addEventListener('slot-settle', () => move(page));
    page.$('#s').load();
    await page.until(() => page.warnings().join().includes('moved each time'));
    await page.catchUp();
    expect(page.logs()).to.have.length(4);
  });
});
