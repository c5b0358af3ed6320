import { expect } from '@open-wc/testing';
import { CREATIVE, external, held, HOUSE_AD, LOADER, raw, script, SILENT, slot, write } from '../../support/markup.js';
import { openPage } from '../../support/open-page.js';

const ADD_ON = '<script src="/dist/deferred-slot-postscribe.js"></script>';
const files = {
  'hop.js': write(`<p>${external('ad.js')}</p>`),
  'ad.js': write(CREATIVE),
  'silent.js': SILENT,
  'late.js': held('log("ran")'),
};
const open = (body, loader = LOADER + ADD_ON) => openPage(body, { files, loader });

describe('writer="postscribe"', () => {
  it('parses as postscribe does, beside a native slot', async () => {
    // postscribe leaves an entity in a script's address as it is, which a browser does not.
    const tag = raw(external('hop.js?a&amp;b'));
    const page = await open(slot('id=a writer=postscribe', tag) + slot('id=b', tag));
    const { state, attempts } = await page.settled('#a');
    await page.settled('#b');
    expect([state, attempts[0].scripts.map(({ ok }) => ok)]).to.deep.equal(['filled', [true, true]]);
    expect([page.isShown('#a p > .creative'), page.isShown('#b p > .creative')]).to.deep.equal([true, true]);
    expect(await page.requests()).to.include.members(['hop.js?a&amp;b', 'hop.js?a&b']);
  });

  it('is not jammed by a silent tag', async () => {
    const page = await open(
      slot('id=a writer=postscribe timeout=60s', raw(external('silent.js', '', 1))) +
        slot('id=b writer=postscribe', raw(external('hop.js'))),
    );
    expect([(await page.settled('#b')).state, page.state('#a')]).to.deep.equal(['filled', 'loading']);
  });

  it('has deadlines and fallbacks, and never runs a late answer', async () => {
    const page = await open(
      slot(
        'writer=postscribe settle=0',
        raw(external('late.js'), 'timeout=100'),
        raw(external('missing.js')),
        raw(script('null.x')),
        HOUSE_AD,
      ),
    );
    expect((await page.settled()).attempts.map(({ state, errors }) => [state, errors.length])).to.deep.equal([
      ['timeout', 0],
      ['error', 1],
      ['error', 1],
    ]);
    await page.release('late.js');
    await page.catchUp();
    expect([page.logs(), page.isShown('.house')]).to.deep.equal([[], true]);
  });

  it('gives each slot its own config globals', async () => {
    const page = await openPage(
      [1, 2].map((i) => slot('writer=postscribe', raw(script(`var zone = ${i}`) + external(`${i}.js`)))).join(''),
      {
        loader: LOADER + ADD_ON,
        files: { '1.js': { delay: 80, body: write(external('2.js?again')) }, '2.js': 'document.write(zone)' },
      },
    );
    await page.window.DeferredSlots.slots.load();
    expect(page.$$('deferred-slot').map((element) => element.innerText.trim())).to.deep.equal(['1', '2']);
  });

  it('has the same limits', async () => {
    const page = await open(
      slot('writer=postscribe', raw(script(`function again() { ${write(script('again()'))} } again()`))),
    );
    expect((await page.settled()).attempts[0].reason).to.contain('20 levels');
  });

  it('works with the add-on ahead of the loader, or arriving after the slot has started', async () => {
    const body = slot('id=s writer=postscribe', raw(external('ad.js')));
    expect((await (await open(body, ADD_ON + LOADER)).settled()).state).to.equal('filled');

    const page = await open(body, LOADER);
    await page.reaches('#s', 'loading');
    page.$('body').append(page.window.document.createRange().createContextualFragment(ADD_ON));
    expect((await page.settled()).state).to.equal('filled');
  });

  it('names the add-on when it is missing', async () => {
    const { state, attempts } = await (
      await open(slot('writer=postscribe timeout=1s', raw(CREATIVE)), LOADER)
    ).settled();
    expect([state, attempts[0].reason]).to.deep.equal(['error', 'needs the add-on deferred-slot-postscribe.js']);
  });
});
