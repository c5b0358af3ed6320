import { expect } from '@open-wc/testing';
import { CREATIVE, external, HOUSE_AD, raw, script, SILENT, slot } from '../../support/markup.js';
import { openPage } from '../../support/open-page.js';

const head = script(`document.addEventListener('slot-end', ({ detail, target }) =>
  log(\`end of \${detail.slot.querySelector('#unit')?.title} on \${target.nodeName.toLowerCase()}\`))`);
const unit = (name, rest = CREATIVE) => raw(`<div id="unit" title="${name}"></div>${script(`log('${name}')`)}${rest}`);
const END = 'end of first on deferred-slot';

describe('slot-end fires once, while the content is there,', () => {
  for (const [cause, act, expected] of [
    ['a reload', (element) => element.reload(), [END, 'first']],
    ['a cancel', (element) => element.cancel(), [END]],
    ['a withdrawal', (_, { window }) => window.DeferredSlots.consent('ads', false), [END]],
    ['a removal', (element) => element.remove(), ['end of first on #document']],
    ['the removal of an ancestor', (element) => element.parentNode.remove(), ['end of first on #document']],
  ]) {
    it(`on ${cause}`, async () => {
      const page = await openPage(`<main>${slot('id=s consent=ads', unit('first'))}</main>`, { head });
      const element = page.$('#s');
      let heard = 0;
      element.addEventListener('slot-end', () => heard++);
      page.window.DeferredSlots.consent('ads', true);
      await page.settled();
      await act(element, page);
      await page.catchUp();
      expect([page.logs(), heard]).to.deep.equal([['first', ...expected], 1]);
    });
  }

  it('before the next tag, and before the fallback', async () => {
    const page = await openPage(
      slot(
        'timeout=100',
        unit('first', external('silent.js')),
        unit('second', script('DeferredSlots.noFill()')),
        HOUSE_AD,
      ),
      { head, files: { 'silent.js': SILENT } },
    );
    await page.until(() => page.isShown('.house'));
    expect(page.logs()).to.deep.equal(['first', END, 'second', 'end of second on deferred-slot']);
  });
});

describe('slot-end', () => {
  it('does not fire for a tag that never started, or for a slot that is moved', async () => {
    const page = await openPage(slot('id=s', unit('first')) + slot('id=idle when=manual', unit('second')), { head });
    await page.settled('#s');
    page.$('#idle').remove();
    page.window.document.body.append(page.$('#s'));
    await page.catchUp();
    expect(page.logs()).to.deep.equal(['first']);
  });

  for (const [call, state, ads] of [
    ['reload', 'filled', 1],
    ['cancel', 'pending', 0],
  ]) {
    for (const cause of ['reload', 'noFill']) {
      it(`lets a listener call ${call}() during ${cause}()`, async () => {
        const page = await openPage(slot('id=s', unit('first'), HOUSE_AD));
        const element = page.$('#s');
        await page.settled();
        const ended = new Promise((resolve) => {
          element.addEventListener('slot-end', () => resolve(element[call]()), { once: true });
        });
        element[cause]();
        await ended;
        await page.catchUp();
        expect([element.state, page.$$('deferred-content').length, page.logs().length]).to.deep.equal([
          state,
          ads,
          1 + ads,
        ]);
      });
    }
  }
});
