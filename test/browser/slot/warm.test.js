import { expect, oneEvent } from '@open-wc/testing';
import { CREATIVE, external, held, LOADER, raw, script, SILENT, slot, write } from '../../support/markup.js';
import { NONCE, openPage } from '../../support/open-page.js';

const files = {
  'hero.png': held(''),
  'ad.js': `log('ad'); ${write(CREATIVE)}`,
  'lib.js': `log('lib')`,
  'silent.js': SILENT,
};
const TAG = external('lib.js', '', 1) + external('ad.js', '', 2);
/** A slot whose fetch shows that the page's other slots have had their chance. */
const WITNESS = slot('id=witness warm=fetch', raw(external('witness.js', `nonce=${NONCE}`, 6), `nonce=${NONCE}`));

/** Opens a page whose load event waits for `finishLoading`, and whose three-second limit for that never comes. */
async function openSlowPage(body, options) {
  const page = await openPage(`<h1>Article</h1><img src="{{ads7}}/hero.png" alt="">${body}${WITNESS}`, {
    files: { ...files, 'witness.js': '' },
    head: script('const start = setInterval; setInterval = (run, ms) => start(run, ms > 2000 ? 1e6 : ms)'),
    untilLoad: false,
    ...options,
  });
  await page.requested('witness.js');
  await page.catchUp();
  const origin = (host) => new URL(page.fill(`{{ads${host}}}`)).origin;
  return {
    ...page,
    /** The numbers of the ad hosts that are being connected to. */
    connected: () => [1, 2, 3, 4, 5].filter((host) => page.$(`link[rel=preconnect][href="${origin(host)}"]`)),
    fetched: async () => (await page.requests()).filter((name) => !/hero|witness/.test(name)).sort(),
    async finishLoading() {
      const loaded = oneEvent(page.frame, 'load');
      await page.release('hero.png');
      await loaded;
    },
  };
}

describe('warm', () => {
  it('is off by default', async () => {
    const page = await openSlowPage(slot('', raw(TAG)));
    expect([page.connected(), await page.fetched()]).to.deep.equal([[], []]);
  });

  it('connects to the hosts that the first tag will ask, and requests nothing', async () => {
    const tag = `${external('lib.js', 'async crossorigin', 1)}<iframe src="{{ads2}}/frame"></iframe>
      ${script(`document.write('<img src="{{ads3}}/p.gif">')`)}
      <a href="{{ads4}}/click">More</a><noscript><img src="{{ads4}}/p.gif"></noscript><!-- ${external('old.js', '', 4)} -->
      ${external('gated.js', 'type="text/plain"', 4)}`;
    const page = await openSlowPage(slot('warm=connect', raw(tag), raw(external('second.js', '', 5))));
    expect([page.connected(), await page.fetched()]).to.deep.equal([[1, 2, 3], []]);
    expect(page.$$('link[rel=preconnect][crossorigin]')).to.have.length(1);
  });

  for (const [place, attributes, loader] of [
    ['the slot', 'warm=fetch', LOADER],
    ['the loader', '', LOADER.replace('async', 'data-warm=fetch')],
  ]) {
    it(`on ${place} fetches at low priority before load, runs after it, asks once, and leaves nothing`, async () => {
      const page = await openSlowPage(slot(`id=s ${attributes}`, raw(TAG), raw(external('second.js'))), { loader });
      await page.requested('ad.js');
      expect([page.connected(), page.logs(), page.state('#s')]).to.deep.equal([[1, 2], [], 'pending']);
      expect(page.$('link[rel=preload][href$="ad.js"]').fetchPriority).to.equal('low');
      await page.finishLoading();
      expect((await page.settled('#s')).state).to.equal('filled');
      await page.settled('#witness');
      expect([page.logs(), await page.fetched(), page.$('link')]).to.deep.equal([
        ['lib', 'ad'],
        ['ad.js', 'lib.js'],
        null,
      ]);
    });
  }

  it('does not hold the load event back for a script that never comes', async () => {
    const page = await openSlowPage(slot('id=s warm=fetch timeout=100', raw(external('silent.js'))));
    await page.requested('silent.js');
    await page.finishLoading();
    expect((await page.settled('#s')).state).to.equal('timeout');
  });

  it('fetches while the slot waits for another', async () => {
    const page = await openPage(slot('name=first when=manual') + slot('id=s warm=fetch after=first', raw(TAG)), {
      files,
    });
    await Promise.all([page.requested('lib.js'), page.requested('ad.js')]);
    expect([page.state('#s'), page.logs()]).to.deep.equal(['pending', []]);
    page.$('#s').remove();
    await page.until(() => !page.$('link'));
  });

  it('only connects for a slot that may never start, or whose tag runs in a frame', async () => {
    const slots = ['when=visible', 'when=interaction', 'when=manual', 'isolate=frame'].map((attribute, index) =>
      slot(`warm=fetch ${attribute}`, raw(external('ad.js', '', index + 1))),
    );
    const page = await openSlowPage(slots.join(''));
    expect([page.connected(), await page.fetched()]).to.deep.equal([[1, 2, 3, 4], []]);
  });

  it('does nothing before consent, and begins on a grant', async () => {
    const page = await openSlowPage(slot('warm=fetch', raw(TAG, 'consent=ads')));
    page.window.DeferredSlots.consent('ads', false);
    await page.catchUp();
    expect([page.connected(), await page.fetched()]).to.deep.equal([[], []]);
    page.window.DeferredSlots.consent('ads', true);
    await page.requested('ad.js');
    expect([page.connected(), page.logs()]).to.deep.equal([[1, 2], []]);
  });

  it('skips a tag whose media does not match', async () => {
    const narrow = raw(external('lib.js', '', 1), 'media="(max-width: 1px)"');
    const page = await openSlowPage(
      slot('warm=fetch', narrow) + slot('warm=fetch', narrow, raw(external('ad.js', '', 2))),
    );
    expect([page.connected(), await page.fetched()]).to.deep.equal([[2], ['ad.js']]);
  });

  it('does nothing for a template without the page’s nonce', async () => {
    const page = await openSlowPage(slot('warm=fetch', raw(TAG)), {
      loader: LOADER.replace('async', `nonce=${NONCE}`),
    });
    expect([page.connected(), await page.fetched()]).to.deep.equal([[], []]);
  });

  it('does nothing in a prerendered page until it is shown', async () => {
    const page = await openPage(slot('name=first when=manual') + slot('warm=fetch after=first', raw(TAG)), {
      files,
      head: script(`Object.defineProperty(document, 'prerendering', { value: true, writable: true })`),
    });
    await page.catchUp();
    expect([page.$('link'), await page.requests()]).to.deep.equal([null, []]);
    page.window.document.prerendering = false;
    page.window.document.dispatchEvent(new page.window.Event('prerenderingchange'));
    await page.requested('ad.js');
  });

  it('stands aside for a slot that has nothing to wait for', async () => {
    const page = await openPage(slot('warm=fetch when=now', raw(external('silent.js'))), { files, untilLoad: false });
    await page.requested('silent.js');
    await page.catchUp();
    expect(page.$('link[fetchpriority=low], link[rel=preconnect]')).to.be.null;
  });
});
