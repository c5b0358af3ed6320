import { expect } from '@open-wc/testing';
import { CREATIVE, held, LOADER, raw, script, slot } from '../../support/markup.js';
import { openPage } from '../../support/open-page.js';

const LOAD_EVENTS = `['DOMContentLoaded', 'readystatechange', 'load']`;
const fakeState = (target, state) =>
  `Object.defineProperty(${target}, 'readyState', { configurable: true, get: () => '${state}' });`;
const wrapListeners = (targets, body) => `for (const target of [${targets}]) {
  const add = target.addEventListener;
  target.addEventListener = function (type, ...rest) {
    if (${LOAD_EVENTS}.includes(type) && (this === window || this === document)) { ${body} }
    return add.call(this, type, ...rest);
  };
}`;

// What script optimisers do to a page. They are not published as packages, so each trick is written out here.
const TRICKS = {
  'says for ever that the page is loading': fakeState('document', 'loading'),
  'says so on the prototype': fakeState('Document.prototype', 'loading'),
  'says too early that it is complete': fakeState('document', 'complete'),
  'renames the load events': wrapListeners('window, document', 'type = `held-${type}`'),
  'drops their listeners on the prototype': wrapListeners('EventTarget.prototype', 'return'),
  'stops the events': `for (const type of ${LOAD_EVENTS}) addEventListener(type, (event) => event.stopImmediatePropagation(), true);`,
  'fakes the state and renames the events':
    fakeState('document', 'loading') + wrapListeners('window, document', 'type = `held-${type}`'),
};

const SLOTS = slot('id=now when=now after=last', raw(CREATIVE)) + slot('id=last', raw(CREATIVE));

describe('under an optimiser that', () => {
  for (const [name, trick] of Object.entries(TRICKS)) {
    it(`${name}, slots start after the real load`, async () => {
      const page = await openPage(`${SLOTS}<img src="{{ads}}/hero.png" alt="">`, {
        head: script(trick) + LOADER.replace('async', ''),
        loader: '',
        files: { 'hero.png': held('') },
        untilLoad: false,
      });
      await page.requested('hero.png');
      await page.catchUp();
      expect(page.state('#last')).to.equal('pending');
      await page.release('hero.png');
      await page.reaches('#now', 'filled');
      expect([page.$$('.creative').length, page.errors()]).to.deep.equal([2, []]);
    });

    it(`${name}, and runs the loader late, slots start`, async () => {
      const page = await openPage(SLOTS, { head: script(trick), loader: '' });
      const { document } = page.window;
      document.head.append(Object.assign(document.createElement('script'), { src: '/dist/deferred-slot.js' }));
      await page.reaches('#now', 'filled');
      expect([page.$$('.creative').length, page.errors()]).to.deep.equal([2, []]);
    });
  }
});
