import { expect } from '@open-wc/testing';
import { MANUAL_CLOCK } from '../../support/clock.js';
import { CREATIVE, external, held, HOUSE_AD, LOADER, raw, script, slot, SPACER, write } from '../../support/markup.js';
import { openPage } from '../../support/open-page.js';

const logging = (name) => raw(script(`log('${name}')`) + CREATIVE);

describe('when', () => {
  it('idle runs in an idle callback', async () => {
    const page = await openPage(slot('id=s when=idle', raw(CREATIVE)), {
      head: MANUAL_CLOCK + script('requestIdleCallback = (run) => (window.goIdle = run)'),
    });
    await page.until(() => page.window.goIdle);
    expect(page.state('#s')).to.equal('pending');
    page.window.goIdle();
    await page.reaches('#s', 'filled');
  });

  it('idle runs without one too', async () => {
    const page = await openPage(slot('when=idle', raw(CREATIVE)), {
      head: script('window.requestIdleCallback = undefined'),
    });
    expect((await page.settled()).state).to.equal('filled');
  });

  it('visible waits until the slot is within its margin, with one observer for all', async () => {
    const counting = script(
      'IntersectionObserver = class extends IntersectionObserver { constructor(run, options) { super(run, options); log(options.rootMargin) } }',
    );
    const at = (top, attributes) =>
      slot(`when=visible ${attributes} style="position:absolute;top:${top}px;width:9px"`, raw(CREATIVE));
    const page = await openPage(
      SPACER + at(1000, 'id=near') + at(1000, 'id=strict margin=0') + at(3000, 'id=far') + at(3100, ''),
      { head: counting },
    );
    await page.reaches('#near', 'filled');
    expect([page.state('#strict'), page.state('#far'), page.$('#far').waitingFor]).to.deep.equal([
      'pending',
      'pending',
      'trigger: visible',
    ]);
    page.window.scrollTo(0, 2000);
    await page.reaches('#far', 'filled');
    expect(page.logs().filter((margin) => margin === '100%')).to.have.length(1);
  });

  it('interaction waits for the reader’s first move, which also counts for later slots', async () => {
    const page = await openPage(slot('id=s when=interaction', raw(CREATIVE)));
    await page.catchUp();
    expect(page.state('#s')).to.equal('pending');
    page.$('body').dispatchEvent(new page.window.PointerEvent('pointerdown'));
    await page.reaches('#s', 'filled');
    page.$('body').insertAdjacentHTML('beforeend', slot('id=t when=interaction', raw(CREATIVE)));
    await page.reaches('#t', 'filled');
  });

  const EARLY = {
    'a scroll': 'scrollTo(0, 100)',
    'a click': 'Object.defineProperty(navigator, "userActivation", { value: { hasBeenActive: true } })',
  };
  for (const [name, code] of Object.entries(EARLY)) {
    it(`interaction counts ${name} made before the loader arrived`, async () => {
      const page = await openPage(slot('id=s when=interaction', raw(CREATIVE)) + SPACER + script(code), { loader: '' });
      await page.catchUp();
      page.$('head').appendChild(page.window.document.createElement('script')).src = '/dist/deferred-slot.js';
      await page.reaches('#s', 'filled');
    });
  }

  it('may be changed while the slot waits', async () => {
    const page = await openPage(slot('id=s when=manual', raw(CREATIVE)));
    await page.catchUp();
    expect(page.state('#s')).to.equal('pending');
    page.$('#s').setAttribute('when', 'load');
    await page.reaches('#s', 'filled');
  });

  it('nothing starts in a prerendered page, not even by load()', async () => {
    const page = await openPage(
      slot('id=a when=now timeout=1s', raw(external('ad.js'))) + slot('id=b when=manual', raw(CREATIVE)),
      {
        head: script(`Object.defineProperty(document, 'prerendering', { value: true, writable: true })`),
        files: { 'ad.js': write(CREATIVE) },
      },
    );
    page.$('#b').load();
    await page.catchUp();
    expect([page.state('#a'), page.state('#b'), await page.requests()]).to.deep.equal(['pending', 'pending', []]);
    page.window.document.prerendering = false;
    page.window.document.dispatchEvent(new page.window.Event('prerenderingchange'));
    await page.reaches('#a', 'filled');
    await page.reaches('#b', 'filled');
  });
});

describe('media', () => {
  it('picks the tag, and runs again when the matches change', async () => {
    const page = await openPage(
      slot('id=s', raw('narrow', 'media="(max-width: 500px)"'), raw('wide', 'media="(min-width: 800px)"'), HOUSE_AD),
    );
    for (const [width, text, state] of [
      [1000, 'wide', 'filled'],
      [400, 'narrow', 'filled'],
      [600, 'Subscribe', 'empty'],
    ]) {
      page.frame.style.width = `${width}px`;
      await page.until(() => page.$('#s').innerText === text && page.state('#s') === state, `${text} at ${width} px`);
      expect(page.$$('deferred-content')).to.have.length(1);
    }
  });
});

describe('after', () => {
  const files = { 'lib.js': held(`log('lib'); ${write(CREATIVE)}`) };

  it('waits for the named slots, wherever they stand', async () => {
    const page = await openPage(
      slot('id=s after="lib, b"', logging('s')) +
        slot('name=lib', raw(external('lib.js'))) +
        slot('id=b', logging('b')),
      { files },
    );
    await page.settled('#b');
    expect([page.state('#s'), page.$('#s').waitingFor]).to.deep.equal(['pending', 'slots: lib,b']);
    await page.release('lib.js');
    await page.settled('#s');
    expect(page.logs()).to.deep.equal(['b', 'lib', 's']);
  });

  it('as a page default, keeps the order of the slots that share a trigger', async () => {
    const page = await openPage(
      slot('', raw(external('lib.js'))) + slot('when=manual', logging('manual')) + slot('id=s', logging('s')),
      {
        files,
        loader: LOADER.replace('async', 'data-after="previous"'),
      },
    );
    await page.requested('lib.js');
    await page.release('lib.js');
    await page.settled('#s');
    expect([page.logs(), page.warnings()]).to.deep.equal([['lib', 's'], []]);
  });

  it('goes ahead when the other slot is removed', async () => {
    const page = await openPage(slot('id=lib when=manual', logging('lib')) + slot('id=s after=lib', logging('s')));
    await page.until(() => page.$('#s').waitingFor.startsWith('slots'));
    page.$('#lib').remove();
    expect((await page.settled('#s')).state).to.equal('filled');
  });

  it('warns of an unknown name and of a cycle, and does not wait', async () => {
    const page = await openPage(
      slot('id=a after=b', logging('a')) + slot('id=b after=a', logging('b')) + slot('id=c after=nobody', logging('c')),
    );
    await Promise.all(['#a', '#b', '#c'].map(page.settled));
    expect(page.logs()).to.have.members(['a', 'b', 'c']);
    expect(page.warnings().join()).to.contain('after="a"').and.contain('after="nobody"');
  });
});
