import { expect } from '@open-wc/testing';
import { CREATIVE, external, HOUSE_AD, PLACEHOLDER, raw, script, SILENT, slot } from '../../support/markup.js';
import { openPage } from '../../support/open-page.js';

describe('accessibility', () => {
  it('axe finds nothing in any state', async () => {
    const SLOTS = [
      ['pending', 'when=manual', CREATIVE],
      ['loading', 'timeout=60s', external('silent.js', '', 1)],
      ['filled', '', CREATIVE],
      ['filled', 'isolate=frame', CREATIVE],
      ['filled', 'isolate=sandbox', CREATIVE],
      ['empty', '', ''],
      ['timeout', 'timeout=50', external('silent.js?2', '', 2)],
      ['error', '', external('missing.js')],
      ['blocked', 'consent=ads', CREATIVE],
    ];
    const slots = SLOTS.map(([, attributes, tag], i) =>
      slot(`id=s${i} size=300x50 settle=0 ${attributes}`, raw(tag), PLACEHOLDER, HOUSE_AD),
    );
    const page = await openPage(`<main><h1>Article</h1>${slots.join('')}</main>`, {
      head: '<script src="/fixture/axe.js"></script>',
      files: { 'silent.js': SILENT },
    });
    page.window.DeferredSlots.consent('ads', false);
    await Promise.all(SLOTS.map(([state], i) => page.reaches(`#s${i}`, state)));
    expect(await page.window.violations()).to.equal('');

    page.$('iframe').removeAttribute('title');
    expect(await page.window.violations(), 'with a fault put in').to.equal('frame-title');
  });

  const GRABS = {
    'by script': `<input id="grab">${script('grab.focus()')}`,
    'by autofocus': '<input id="grab" autofocus>',
  };
  for (const [how, tag] of Object.entries(GRABS)) {
    for (const focused of ['#search', 'body']) {
      it(`a tag does not take focus from ${focused} ${how}, though the reader can give it`, async () => {
        const page = await openPage(
          `<input id="search">${slot('id=s when=manual', raw(`${tag}<a href="#" id="link">Buy</a>`), PLACEHOLDER)}`,
        );
        page.window.focus();
        page.$(focused).focus();
        await page.$('#s').load();
        await page.catchUp();
        expect(page.window.document.activeElement.matches(focused)).to.be.true;

        page.$('#search').focus();
        page.$('#link').focus();
        expect(page.window.document.activeElement.id).to.equal('link');
      });
    }
  }
});
