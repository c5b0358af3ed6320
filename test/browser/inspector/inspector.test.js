import { expect } from '@open-wc/testing';
import { MANUAL_CLOCK } from '../../support/clock.js';
import {
  CREATIVE,
  external,
  held,
  HOUSE_AD,
  LOADER,
  raw,
  script,
  SILENT,
  slot,
  SPACER,
  write,
} from '../../support/markup.js';
import { NONCE, openPage } from '../../support/open-page.js';

const INSPECTOR = '<script src="/dist/deferred-slot-inspector.js"></script>';
const files = { 'ad.js': `log('ran'); ${write(CREATIVE)}`, 'silent.js': SILENT };

async function inspect(body, options) {
  const page = await openPage(body, { files, loader: LOADER + INSPECTOR, ...options });
  const root = page.$('deferred-slot-inspector').shadowRoot;
  const shows = (text) =>
    page.until(() => root.textContent.replace(/\s+/g, ' ').includes(text), `the inspector says ${text}`);
  const press = (label) => [...root.querySelectorAll('button')].find((button) => button.textContent === label).click();
  return { page, root, shows, press };
}

describe('the inspector', () => {
  it('outlines each slot, lists its scripts, and reloads it', async () => {
    const { page, root, shows, press } = await inspect(
      `<p>Article</p>${slot('name=top size=300x250', raw(external('ad.js')))}`,
    );
    await shows('top: filled');
    await shows('/ad.js');
    expect(root.querySelector('.outline').getBoundingClientRect().toJSON()).to.deep.equal(
      page.$('deferred-slot').getBoundingClientRect().toJSON(),
    );
    press('Reload');
    await page.until(() => page.logs().length === 2);
    press('Hide');
    await page.until(() => !root.querySelector('.outline'));
  });

  const ADVICE = {
    'uses a name that is not defined': slot('settle=0', raw(script('show(1)'))),
    'did not answer in time': slot('timeout=50', raw(external('silent.js')), HOUSE_AD),
    'did not load': slot('settle=0', raw(external('missing.js'))),
    'raise settle': slot('settle=0', raw('')),
    'no answer about consent yet': slot('consent=tcf', raw(CREATIVE)),
    'waits for the slots that its after names': slot('name=first when=manual') + slot('after=first'),
    'calls load()': slot('when=manual', raw(CREATIVE)),
    'no tag’s media matches': slot('', raw(CREATIVE, 'media=print')),
    'has changed a script’s type': slot('settle=0', raw(external('ad.js', 'type="text/plain"'))),
    'has a bad value': slot('consent=tcf tcf-vendor=acme', raw(CREATIVE)),
    'A content filter may have': slot('settle=0', raw(script('var a;</p><p>'))),
    runaway: slot('', raw(script(`document.write('x'.repeat(6e6))`))),
    'exists already': script('let taken') + slot('settle=0', raw(script('let taken'))),
  };
  for (const [advice, body] of Object.entries(ADVICE))
    it(`advises: ${advice}`, async () => (await inspect(body)).shows(advice));

  it('goes by codes, whatever words an address holds', async () => {
    const { root, shows } = await inspect(slot('settle=0', raw(external('show.js?limit=3&nonce=1&add-on'))));
    await shows('script-failed');
    expect([...root.querySelectorAll('.advice')].map(({ textContent }) => textContent)).to.deep.equal([
      'A script did not load. Check its address, any ad blocker, and the Content-Security-Policy of the page.',
    ]);
  });

  it('lists a tag in the head, which is not at fault for drawing nothing', async () => {
    const { root, shows } = await inspect(slot('', raw(CREATIVE)), {
      head: raw(script('var library = {}'), 'data-deferred-slot name=library settle=0'),
    });
    await shows('1 of 1 slots filled, 1 in the head');
    await shows('empty library in the head');
    expect([root.querySelector('.advice'), root.querySelectorAll('.outline').length]).to.deep.equal([null, 1]);
  });

  it('names the earlier slot and the cure for one that is too late for its library', async () => {
    const tag = raw(`<p class="unit">Weather</p>${external('once.js')}`);
    const { page, shows } = await inspect(slot('name=top', tag) + slot('id=s when=manual', tag), {
      files: { 'once.js': `window.done ??= document.querySelector('.unit').append(': sunny') ?? true` },
    });
    await page.settled();
    page.$('#s').load();
    await shows('slot "top" had already loaded');
    await shows('serves only the units that it finds at first. Add isolate="frame"');
  });

  it('shows an attempt’s warnings, and counts them where the entry is closed', async () => {
    const { page, root, shows } = await inspect(slot('', raw(CREATIVE + external('ad.js', 'type="text/plain"'))));
    const [warning] = (await page.settled()).attempts[0].warnings;
    await shows(`Warning: ${warning.replaceAll('`', '')}`);
    expect(root.querySelector('summary .warned').textContent).to.equal('1 warning');
  });

  it('shows which tag was waited for and why, and advises on a long wait', async () => {
    const { page, shows } = await inspect(
      slot('name=top', raw(external('zones.js'))) + slot('id=s', raw(script('showZone(2)'))),
      { files: { 'zones.js': held(`function showZone() { ${write(CREATIVE)} }`) }, head: MANUAL_CLOCK },
    );
    await shows('Waited for slot "top", because of showZone');
    page.window.advanceClock(1500);
    await shows('add after="off" to this slot');
    await page.release('zones.js');
    await page.reaches('#s', 'filled');
  });

  it('outlines what a slot with no box shows, or else its container, and scrolls to it', async () => {
    const ad =
      '<div id="a" style="width:200px;height:40px">Ad</div><div id="b" style="width:120px;height:30px">Ad</div>';
    const { page, root, shows, press } = await inspect(
      `${SPACER}<section>Text ${slot('layout=contents', raw(ad), HOUSE_AD)} More</section>
       <aside>Side${slot('layout=contents when=manual', raw(ad))}</aside>`,
    );
    await shows('slot 1: filled');
    press('Show on page');
    const boxOf = (element) =>
      ['x', 'y', 'width', 'height'].map((key) => Math.round(element.getBoundingClientRect()[key]));
    const outlines = () => [...root.querySelectorAll('.outline')].map(boxOf);
    await page.until(() => outlines()[0][1] < 600);
    const [x, y] = boxOf(page.$('#a'));
    expect(outlines()).to.deep.equal([[x, y, 200, 70], boxOf(page.$('aside'))]);
  });

  it('says when the loader is missing', async () =>
    (await inspect(slot(''), { loader: INSPECTOR })).shows('The loader has not run'));

  it('keeps text from tags as text', async () => {
    const { root, shows } = await inspect(
      slot('name="<img src=x>" settle=0', raw(script('throw new Error("<img src=y>")'))),
    );
    await shows('<img src=y>');
    await shows('<img src=x>');
    expect(root.querySelector('img')).to.be.null;
  });

  it('exports the reports as JSON', async () => {
    const { page, shows, press } = await inspect(slot('name=top', raw(external('ad.js'))));
    await shows('1 of 1 slots filled');
    let link;
    page.window.HTMLAnchorElement.prototype.click = function () {
      link = this.cloneNode();
    };
    press('Export JSON');
    expect((await (await page.window.fetch(link.href)).json()).slots[0]).to.deep.include(await page.settled());
  });

  it('passes axe', async () => {
    const { page, root, shows } = await inspect(
      `<main><h1>Article</h1>${slot('settle=0', raw(external('missing.js')))}</main>`,
      { head: '<script src="/fixture/axe.js"></script>' },
    );
    await shows('did not load');
    root.querySelector('details').open = true;
    expect(await page.window.violations()).to.equal('');
  });

  it('works under a nonce policy with Trusted Types', async () => {
    const { root, shows } = await inspect(slot('size=300x250', raw(CREATIVE)), {
      loader: (LOADER + INSPECTOR).replaceAll('<script', `<script nonce="${NONCE}"`),
      headers: {
        'content-security-policy': `default-src 'nonce-${NONCE}'; require-trusted-types-for 'script'; trusted-types deferred-slot lit-html`,
      },
    });
    await shows('the same nonce as the loader');
    expect(root.querySelector('.outline').offsetHeight).to.equal(250);
  });
});
