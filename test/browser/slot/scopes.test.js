import { expect } from '@open-wc/testing';
import { CREATIVE, raw, slot, SPACER } from '../../support/markup.js';
import { openPage } from '../../support/open-page.js';

const names = (scope) => [...scope].map(({ name }) => name).join();

describe('DeferredSlots.slots', () => {
  let page, slots;
  beforeEach(async () => {
    page = await openPage(
      slot('name=a class=side', raw(CREATIVE)) +
        slot('name=b class=side settle=0 size=9x9', raw('')) +
        SPACER +
        slot('name=c when=manual', raw(CREATIVE)),
    );
    ({ slots } = page.window.DeferredSlots);
    await Promise.all([page.settled('[name=a]'), page.settled('[name=b]')]);
  });

  it('narrows by chaining and widens with or()', () => {
    expect([slots.filled(), slots.failed(), slots.pending(), slots.inView()].map(names)).to.deep.equal([
      'a',
      'b',
      'c',
      'a,b',
    ]);
    expect(names(slots.named('c', 'a').where(({ className }) => className))).to.equal('a');
    expect(names(slots.pending().or(slots.filled()))).to.equal('a,c');
    expect([slots.count, slots.first.name, slots.last.name, slots.named('x').first]).to.deep.equal([
      3,
      'a',
      'c',
      undefined,
    ]);
  });

  it('follows document order as slots are added, moved and removed', () => {
    page.$('body').insertAdjacentHTML('afterbegin', slot('name=new when=manual'));
    page.$('body').append(page.$('[name=a]'));
    page.$('[name=b]').remove();
    expect(names(slots)).to.equal('new,c,a');
  });

  it('acts on all that it holds at that moment', async () => {
    const filled = slots.filled();
    expect(names(await slots.pending().load())).to.equal('c');
    expect(names(await filled.reload())).to.equal('a,c');
    filled.cancel();
    expect([names(slots.pending()), page.$('.creative')]).to.deep.equal(['a,c', null]);
  });

  it('takes scopes of the page’s own, but keeps its built-in ones', () => {
    const { scope } = page.window.DeferredSlots;
    const early = slots.filled();
    scope('withClass', (element, name) => element.classList.contains(name));
    expect([names(slots.withClass('side').failed()), names(early.withClass('side'))]).to.deep.equal(['b', 'a']);
    expect(() => scope('count', () => true)).to.throw('"count" is built in');
  });
});
