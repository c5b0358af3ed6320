import { expect } from '@open-wc/testing';
import { LOADER, raw, script, slot, WRITES_CREATIVE } from '../../support/markup.js';
import { openPage } from '../../support/open-page.js';

const AD = slot('', raw(WRITES_CREATIVE));

describe('a property that another script has locked costs one warning, and the slot fills:', () => {
  const LOCKED = [
    ['document', 'onreadystatechange'],
    ['document', 'readyState'],
    ['document', 'createElement'],
    ['document', 'writeln'],
    ['window', 'onload'],
    ['window', 'onpageshow'],
    ['window', 'addEventListener'],
    ['window', 'setTimeout'],
    ['window', 'fetch'],
  ];
  for (const [target, name] of LOCKED) {
    it(`${target}.${name}`, async () => {
      const head = script(
        `Object.defineProperty(${target}, '${name}', { value: ${target}.${name}, configurable: false, writable: false })`,
      );
      const page = await openPage(AD, { head });
      expect([(await page.settled()).state, page.errors()]).to.deep.equal(['filled', []]);
      expect(page.warnings()).to.have.length(1);
      expect(page.warnings()[0]).to.contain(name);
    });
  }
});

describe('a later library’s patch takes effect', () => {
  const PATCHES = {
    'on a getter of the prototype': `
      var real = Object.getOwnPropertyDescriptor(Document.prototype, 'scripts');
      Object.defineProperty(Document.prototype, 'scripts', { get() { log('reached'); return real.get.call(this) } });
      document.scripts`,
    'on a setter of the prototype': `
      Object.defineProperty(Document.prototype, 'onreadystatechange', { set() { log('reached') } });
      document.onreadystatechange = function () {}`,
    'on a method of the prototype': `
      var real = EventTarget.prototype.removeEventListener;
      EventTarget.prototype.removeEventListener = function (type) { if (type === 'mine') log('reached'); real.apply(this, arguments) };
      removeEventListener('mine', null)`,
    'on write, by assignment': `Document.prototype.write = log; document.write('reached')`,
    'on write, by definition': `Object.defineProperty(Document.prototype, 'write', { value: log }); document.write('reached')`,
  };
  for (const [name, code] of Object.entries(PATCHES)) {
    it(name, async () => {
      const page = await openPage(AD + LOADER.replace(' async', '') + script(code), { loader: '' });
      expect([(await page.settled()).state, page.logs()]).to.deep.equal(['filled', ['reached']]);
    });
  }
});

it('an optimiser’s fake of a loading page does not let a stray write wipe it', async () => {
  const page = await openPage(AD);
  await page.settled();
  const { document } = page.window;
  Object.defineProperty(document, 'readyState', { value: 'loading' });
  document.head.append(Object.assign(document.createElement('script'), { text: 'document.write("stray")' }));
  expect(page.isShown('.creative')).to.be.true;
});
