import { expect } from '@open-wc/testing';
import { CREATIVE, LOADER, raw, script, slot } from '../../support/markup.js';
import { openPage } from '../../support/open-page.js';

const VALUES = {
  size: ['size', '300x250', '300x250'],
  timeout: ['timeout', 1500, '1500'],
  settle: ['settle', '0.5s', '0.5s'],
  ready: ['ready', 'b', 'b'],
  when: ['when', 'manual', 'manual'],
  margin: ['margin', '10px', '10px'],
  media: ['media', 'screen', 'screen'],
  after: ['after', ['a', 'b'], 'a b'],
  collapse: ['collapse', true, ''],
  consent: ['consent', '', ''],
  tcfPurposes: ['tcf-purposes', [1, 3], '1 3'],
  tcfVendor: ['tcf-vendor', 755, '755'],
  refresh: ['refresh', 'off', 'off'],
  isolate: ['isolate', 'frame', 'frame'],
  layout: ['layout', 'contents', 'contents'],
  warm: ['warm', 'fetch', 'fetch'],
  fit: ['fit', 'cover', 'cover'],
  gravity: ['gravity', 'north', 'north'],
  writer: ['writer', 'native', 'native'],
};

describe("a slot's properties", () => {
  it('set each attribute at once, and remove it for null, undefined and false, as React does', async () => {
    const page = await openPage('');
    const element = page.window.document.createElement('deferred-slot');
    expect(Object.values(VALUES).map(([name]) => name)).to.have.members(Object.keys(element.describe().settings));
    for (const [property, [attribute, value, text]] of Object.entries(VALUES)) {
      for (const nothing of [null, undefined, false]) {
        element[property] = value;
        expect(element.getAttribute(attribute), property).to.equal(text);
        element[property] = nothing;
        expect(element.hasAttribute(attribute), property).to.be.false;
      }
    }
  });

  it('follow the attributes, and leave their text as it was written', async () => {
    const page = await openPage(slot('id=s when=manual timeout=" 2S" collapse=off'));
    const element = page.$('#s');
    expect([element.timeout, element.collapse, element.size]).to.deep.equal([' 2S', false, null]);
    expect(element.getAttribute('collapse')).to.equal('off');
    element.setAttribute('collapse', '');
    expect(element.collapse).to.be.true;
  });

  it('change the box by the next update, and the trigger', async () => {
    const page = await openPage(slot('id=s when=manual', raw(CREATIVE)));
    const element = page.$('#s');
    element.size = '300x250';
    await element.updateComplete;
    expect(element.offsetHeight).to.equal(250);
    element.when = 'now';
    await page.reaches('#s', 'filled');
  });

  it('count when they were set before the loader came', async () => {
    const early = script(`s.size = '300x250'; s.when = 'manual'; s.after = 'previous'`);
    const page = await openPage(slot('id=s', raw(CREATIVE)), { loader: early + LOADER });
    await page.catchUp();
    const element = page.$('#s');
    expect([element.offsetHeight, element.code, element.getAttribute('after')]).to.deep.equal([
      250,
      'load-call',
      'previous',
    ]);
  });

  it('include the name, which goes back to the id when it is unset', async () => {
    const page = await openPage(slot('id=s name=top when=manual'));
    page.$('#s').name = undefined;
    expect([page.$('#s').name, page.$('#s').hasAttribute('name')]).to.deep.equal(['s', false]);
  });

  it('leave the method after() working', async () => {
    const page = await openPage(slot('id=s when=manual'));
    page.$('#s').after = 'previous';
    page.$('#s').after('text');
    expect(page.$('#s').nextSibling.data).to.equal('text');
  });

  it('do not include a `tag` attribute, which runs nothing and says so', async () => {
    const page = await openPage(slot('id=s tag="<b>injected</b>"'));
    expect([(await page.settled()).state, page.$('b')]).to.deep.equal(['empty', null]);
    expect(page.warnings().join()).to.contain('the `tag` attribute runs nothing').and.contain('`tag` property');
  });
});
