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
  SILENT,
  slot,
  write,
  WRITES_CREATIVE,
} from '../../support/markup.js';
import { openPage } from '../../support/open-page.js';

const AD_FILE = { 'ad.js': `log('ran'); ${write(CREATIVE)}` };

describe('a slot', () => {
  it('shows its placeholder while loading, and swaps in the ad', async () => {
    const page = await openPage(slot('id=s', raw(external('ad.js')), PLACEHOLDER, HOUSE_AD), {
      files: { 'ad.js': held(write(CREATIVE)) },
    });
    await page.reaches('#s', 'loading');
    expect(page.isShown('.placeholder')).to.be.true;
    expect(page.$('#s').getAttribute('aria-busy')).to.equal('true');
    const content = page.$('#s > deferred-content');

    await page.release('ad.js');
    await page.settled();
    expect(page.$('#s').state).to.equal('filled');
    expect(page.$('.creative').parentNode).to.equal(content);
    expect([page.isShown('.placeholder'), page.$('.house'), page.$('#s').hasAttribute('aria-busy')]).to.deep.equal([
      false,
      null,
      false,
    ]);
  });

  it('drops the placeholder as soon as something shows, before the tag has finished', async () => {
    const page = await openPage(slot('id=s timeout=20s', raw(CREATIVE + external('t.js')), PLACEHOLDER), {
      files: { 't.js': SILENT },
    });
    await page.until(() => page.isShown('.creative') && !page.isShown('.placeholder'));
    expect(page.state('#s')).to.equal('loading');
  });

  it('is filled at its deadline if the ad shows and a tracker is silent', async () => {
    const page = await openPage(slot('timeout=300', raw(WRITES_CREATIVE + external('t.js')), HOUSE_AD), {
      files: { 't.js': SILENT },
    });
    expect((await page.settled()).state).to.equal('filled');
  });

  it('falls back at its deadline, and never runs the late answer', async () => {
    const page = await openPage(slot('timeout=100', raw(external('ad.js')), HOUSE_AD), {
      files: { 'ad.js': held(AD_FILE['ad.js']) },
    });
    const { state, attempts } = await page.settled();
    expect(state).to.equal('timeout');
    expect(attempts[0].reason).to.match(/no answer from .*ad\.js/);
    await page.release('ad.js');
    await page.catchUp();
    expect([page.isShown('.house'), page.logs()]).to.deep.equal([true, []]);
  });

  it('with no fallback, may still fill after its deadline, and then settles again', async () => {
    const page = await openPage(slot('id=s timeout=100', raw(external('ad.js'))), {
      files: { 'ad.js': held(write(CREATIVE)) },
    });
    expect((await page.settled()).state).to.equal('timeout');
    const again = oneEvent(page.$('#s'), 'slot-settle');
    await page.release('ad.js');
    expect((await again).detail.state).to.equal('filled');
    expect((await page.settled()).state).to.equal('filled');
  });

  it('shows a fallback that is a write tag, or a plain element', async () => {
    const page = await openPage(
      slot('id=a settle=0', raw(''), raw(external('ad.js'), 'slot=fallback')) +
        slot('id=b when=manual settle=0', raw(''), '<p slot="fallback">Plain</p>'),
      { files: AD_FILE },
    );
    await page.until(() => page.isShown('#a .creative'));
    expect([page.state('#a'), page.isShown('#b p')]).to.deep.equal(['empty', false]);
    await page.$('#b').load();
    expect(page.isShown('#b p')).to.be.true;
  });

  it('reports each script and error, and tells the page by events and a performance measure', async () => {
    const listeners = script(
      `['slot-start', 'slot-settle'].forEach((type) => addEventListener(type, (e) => log([type, e.target.name, e.composed, e.detail?.state])))`,
    );
    const page = await openPage(
      listeners + slot('name=top', raw(external('missing.js') + script('throw new Error("boom")') + external('ad.js'))),
      { files: AD_FILE },
    );
    const {
      name,
      state,
      duration,
      attempts: [attempt],
    } = await page.settled();
    expect([name, state, duration]).to.deep.equal(['top', 'filled', attempt.duration]);
    expect(attempt.scripts.map(({ url, ok }) => [url.split('/').pop(), ok])).to.deep.equal([
      ['missing.js', false],
      ['ad.js', true],
    ]);
    expect(attempt.scripts[1].start).to.be.at.least(attempt.start);
    expect(attempt.errors).to.have.length(2);
    expect(attempt.errors[1]).to.contain('boom');
    expect(page.logs()).to.deep.equal(['slot-start,top,true,', 'ran', 'slot-settle,top,true,filled']);
    expect(
      page.window.performance.getEntriesByName('deferred-slot:top').map(({ detail }) => detail.state),
    ).to.have.members(['filled']);
  });

  it('times a script from when its set-up code began to wait for it', async () => {
    const page = await openPage(slot('id=s', raw(script('var zone = 1') + external('ad.js'))), {
      files: { 'ad.js': held(write(CREATIVE)) },
    });
    await page.requested('ad.js');
    const whileWaiting = page.window.performance.now();
    await page.catchUp();
    await page.release('ad.js');
    expect((await page.settled()).attempts[0].scripts[0].start).to.be.at.most(Math.ceil(whileWaiting));
  });

  it('stays pending when slot-start is cancelled, and can be loaded later', async () => {
    const page = await openPage(
      script(`addEventListener('slot-start', (e) => e.preventDefault(), { once: true })`) +
        slot('id=s', raw(external('ad.js'))),
      { files: AD_FILE },
    );
    expect((await page.settled()).state).to.equal('pending');
    expect(await page.requests()).to.be.empty;
    expect((await page.$('#s').load()).state).to.equal('filled');
  });

  it('runs once however often load() is called, and asks again on reload()', async () => {
    const page = await openPage(slot('id=s when=manual', raw(external('ad.js'))), { files: AD_FILE });
    await Promise.all([page.$('#s').load(), page.$('#s').load()]);
    await page.$('#s').load();
    expect(await page.requests()).to.have.length(1);
    await page.$('#s').reload();
    expect([page.$$('.creative').length, (await page.requests()).length]).to.deep.equal([1, 2]);
  });

  it('asks again on reload() after an answer that came too late', async () => {
    const page = await openPage(slot('id=s timeout=100', raw(external('ad.js')), HOUSE_AD), {
      files: { 'ad.js': held(write(CREATIVE)) },
    });
    await page.settled();
    await page.requested('ad.js');
    await page.release('ad.js');
    await page.catchUp();
    page.$('#s').setAttribute('timeout', '10s');
    expect((await page.$('#s').reload()).state).to.equal('filled');
    expect(await page.requests()).to.have.length(2);
  });

  for (const [how, stop] of [
    ['cancel()', (element) => element.cancel()],
    ['removal', (element) => element.remove()],
  ]) {
    it(`is stopped by ${how}`, async () => {
      const page = await openPage(slot('id=s', raw(CREATIVE + external('ad.js'))), {
        files: { 'ad.js': held('log("ran")') },
      });
      await page.requested('ad.js');
      const element = page.$('#s');
      const { settled } = element;
      stop(element);
      expect((await settled).state).to.equal('pending');
      await page.release('ad.js');
      await page.catchUp();
      expect([page.logs(), element.querySelector('deferred-content'), page.$('link[rel=preload]')]).to.deep.equal([
        [],
        null,
        null,
      ]);
    });
  }

  it('keeps its ad when moved, and runs anew when put back later', async () => {
    const page = await openPage(`<main></main>${slot('id=s', raw(external('ad.js')))}`, { files: AD_FILE });
    await page.settled();
    const element = page.$('#s');
    element.remove();
    await Promise.resolve();
    page.$('main').append(element);
    await page.catchUp();
    expect([page.logs(), page.isShown('main .creative')]).to.deep.equal([['ran'], true]);

    element.remove();
    await page.until(() => element.state === 'pending');
    page.$('main').append(element);
    await page.settled();
    expect([page.logs(), page.$$('.creative').length]).to.deep.equal([['ran', 'ran'], 1]);
  });

  it('takes a tag as a property, set before the loader or changed after, but never as an attribute', async () => {
    const page = await openPage(
      slot('id=s') + slot('id=t tag="<b>injected</b>"') + script(`s.tag = '<b>first</b>'; s.name = 'early'`),
    );
    expect((await page.settled('#s')).name).to.equal('early');
    expect(page.$('#s').textContent).to.equal('first');
    page.$('#s').tag = '<b>second</b>';
    await page.until(() => page.$('#s').textContent === 'second');
    expect((await page.settled('#t')).state).to.equal('empty');
  });

  it('works inside a shadow tree', async () => {
    const page = await openPage('<div id="host"></div>', { files: { 'hop.js': write(external('ad.js')), ...AD_FILE } });
    const root = page.$('#host').attachShadow({ mode: 'open' });
    root.innerHTML = page.fill(slot('', raw(script(write('<p>')) + external('hop.js'))));
    expect((await root.firstChild.settled).state).to.equal('filled');
    expect(root.querySelector('p > .creative')).to.exist;
    expect(page.window.DeferredSlots.slots.count).to.equal(1);
  });
});

describe('the loader', () => {
  it('waits for the load event', async () => {
    const page = await openPage(
      `<img src="{{ads1}}/big.gif">${script('onload = () => log("load")')}${slot('id=s', raw(external('ad.js')))}`,
      {
        files: { 'big.gif': { hold: true }, ...AD_FILE },
        untilLoad: false,
      },
    );
    await page.reaches('#s', 'pending');
    await page.release('big.gif');
    await page.settled();
    expect(page.logs()).to.deep.equal(['load', 'ran']);
  });

  it('goes ahead when the load event stalls', async () => {
    const page = await openPage(`<img src="{{ads1}}/big.gif">${slot('id=s', raw(WRITES_CREATIVE))}`, {
      files: { 'big.gif': SILENT },
      untilLoad: false,
    });
    await page.reaches('#s', 'filled');
    expect(page.window.document.readyState).to.equal('interactive');
  });

  it('in the head and twice, runs when="now" during parsing and leaves the page its own writes', async () => {
    const page = await openPage(
      slot('id=s when=now', external('gap.js', '', 1), raw(external('ad.js'))) +
        `<div id="own">${external('page.js', '', 1)}</div>`,
      {
        head: LOADER.replace(' async', ''),
        files: { ...AD_FILE, 'gap.js': { delay: 100, body: '' }, 'page.js': held(write('<u>own</u>')) },
        untilLoad: false,
      },
    );
    await page.reaches('#s', 'filled');
    expect(page.window.document.readyState).to.equal('loading');
    await page.release('page.js');
    await page.until(() => page.window.document.readyState === 'complete');
    expect([page.$('#own u').textContent, page.logs()]).to.deep.equal(['own', ['ran']]);
  });

  it('adds no global but its own and Lit’s', async () => {
    const page = await openPage(script('var globalsBefore = Object.keys(window)'));
    const added = Object.keys(page.window).filter((name) => !page.window.globalsBefore.includes(name));
    expect(added).to.have.members([
      'DeferredSlots',
      'litPropertyMetadata',
      'reactiveElementVersions',
      'addEventListener',
      'removeEventListener',
    ]);
  });

  it('as a module, takes defaults from configure() and isolates slots by itself', async () => {
    const page = await openPage(
      slot('id=a', raw(external('hang.js')), HOUSE_AD) +
        slot('id=b isolate=sandbox timeout=10s', raw(external('ad.js'))),
      {
        loader: '<script src="/fixture/module.js"></script>',
        files: { 'hang.js': SILENT, 'ad.js': write(CREATIVE) },
      },
    );
    expect((await page.settled('#a')).attempts[0]).to.include({ state: 'timeout' });
    expect((await page.settled('#b')).attempts[0].scripts[0]).to.include({ ok: true });
    expect(page.state('#b')).to.equal('filled');
  });
});
