import { expect } from '@open-wc/testing';
import { external, raw, script, slot, WRITES_CREATIVE } from '../../support/markup.js';
import { openPage } from '../../support/open-page.js';

const NAMES = ['getElementById', 'querySelector', 'querySelectorAll', 'getElementsByTagName', 'scripts'];
const wrapper = (who) =>
  script(
    `(function (find) { document.getElementById = function (id) { log('${who}'); return find.call(this, id) } })(document.getElementById)`,
  );

describe('once the tags have run, the page’s lookups', () => {
  it('are the browser’s own, and a list that a tag had is whole', async () => {
    const tag = script('var kept = document.getElementsByTagName("script"); log(kept.length)') + external('ad.js');
    const page = await openPage(slot('', raw(tag + WRITES_CREATIVE)), { files: { 'ad.js': '' } });
    await page.settled();
    const { document, kept } = page.window;
    expect(NAMES.filter((name) => Object.hasOwn(document, name))).to.be.empty;
    expect([Object.hasOwn(kept, 'length'), kept.length]).to.deep.equal([false, page.$$('script').length]);
  });

  it('keep a wrapper of the page’s, and one of a tag’s', async () => {
    const page = await openPage(wrapper('page') + slot('id=s', raw(wrapper('tag') + WRITES_CREATIVE)));
    await page.settled();
    page.window.logs.length = 0;
    expect([page.window.document.getElementById('s').id, page.logs()]).to.deep.equal(['s', ['tag', 'page']]);
  });
});
