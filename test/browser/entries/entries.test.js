import { expect } from '@open-wc/testing';
import { treeOf } from '../../support/compare-with-inline.js';
import { CREATIVE, external, quote, raw, script, slot, write, WRITES_CREATIVE } from '../../support/markup.js';
import { openPage } from '../../support/open-page.js';

const AD = '<B class="creative">Buy now</>';
const files = { 'ad.js': `var ranIn = window; ${write(CREATIVE)}`, 'hop.js': write(`<p>${external('ad.js')}</p>`) };

const DROP_IN = '<script src="/dist/deferred-slot.js"></script>';
const ENTRIES = {
  'DeferredSlots.write': {
    loader: DROP_IN,
    run: (window, target, html) => window.DeferredSlots.write(target, html),
  },
  'deferred-slot/write': {
    loader: '<script src="/fixture/write.js"></script>',
    run: (window, target, html) => window.writeAlone(target, html),
  },
  'deferred-slot/compat': {
    loader: '<script src="/dist/deferred-slot-compat.js"></script>',
    run: (window, target, html) => new Promise((resolve) => window.postscribe(target, html, resolve)),
  },
};

const written = (target) => treeOf(target).replace(/<DEFERRED-CONTENT[^>]*>(.*)<\/>/, '$1');

const patchesOf = ({ document, setTimeout }) => [
  Object.getOwnPropertyDescriptor(document, 'write').get,
  document.createElement,
  document.querySelector,
  setTimeout,
];

for (const [name, { loader, run }] of Object.entries(ENTRIES)) {
  describe(name, () => {
    const FRAMES = {
      'a blank frame': '<iframe></iframe>',
      'a frame with a page': '<iframe src="{{page}}-in"></iframe>',
    };
    for (const [kind, frame] of Object.entries(FRAMES)) {
      it(`runs a tag in ${kind}, and its writes land in the target`, async () => {
        const page = await openPage(frame, { files, head: loader, loader: '', others: { in: '' } });
        const inner = page.$('iframe').contentWindow;
        inner.document.body.innerHTML = '<div></div>kept';
        const target = inner.document.body.firstChild;
        await run(page.window, target, page.fill(`${WRITES_CREATIVE}${external('hop.js')}end`));
        expect(written(target)).to.equal(`${AD}<P>${AD}</>end`);

        await run(page.window, target, script(`setTimeout(() => document.write('late'))`));
        await page.until(() => target.innerText.includes('late'));
        expect([inner.ranIn === inner, 'ranIn' in page.window]).to.deep.equal([true, false]);
        expect([inner.document.body.lastChild.data, ...page.errors(), ...page.warnings()]).to.deep.equal(['kept']);
      });
    }

    it('leaves a frame to be rewritten by the page, and writes into it again', async () => {
      const page = await openPage('<iframe></iframe>', { files, loader });
      const doc = page.$('iframe').contentDocument;
      await run(page.window, doc.body, WRITES_CREATIVE);
      doc.open();
      doc.write('<p>new</p>');
      doc.close();
      await run(page.window, doc.body, page.fill(external('ad.js')));
      expect(written(doc.body)).to.equal(`<P>new</>${AD}`);
    });

    if (loader === DROP_IN) return;

    for (const [order, first, second] of [
      ['before', loader, DROP_IN],
      ['after', DROP_IN, loader],
    ]) {
      it(`shares a page with the drop-in, ${order} it, and the page is patched once`, async () => {
        const page = await openPage(`<div id="one"></div><div id="two"></div>`, { files, loader: first });
        const { window, $ } = page;
        const firstRun = first === loader ? run : ENTRIES['DeferredSlots.write'].run;
        await firstRun(window, $('#one'), WRITES_CREATIVE);
        const patches = patchesOf(window);

        const element = Object.assign(window.document.createElement('script'), { src: /"(.*)"/.exec(second)[1] });
        await new Promise((resolve) => window.document.head.appendChild(element).addEventListener('load', resolve));
        window.document.body.insertAdjacentHTML('beforeend', page.fill(slot('settle=0', raw(external('hop.js')))));
        await Promise.all([run(window, $('#two'), page.fill(external('hop.js'))), page.settled()]);

        expect([$('#one'), $('#two')].map(written)).to.deep.equal([AD, `<P>${AD}</>`]);
        expect(treeOf($('deferred-slot deferred-content'))).to.equal(`<P>${AD}</>`);
        expect(patchesOf(window)).to.have.ordered.members(patches);
        expect([...page.errors(), ...page.warnings()]).to.be.empty;
      });
    }
  });
}

describe('deferred-slot/write, alone,', () => {
  it('defines no element, and drops a write that would wipe the page', async () => {
    const { loader, run } = ENTRIES['deferred-slot/write'];
    const { window, $, warnings } = await openPage('<div id="box"></div>', { loader });
    await run(window, $('#box'), WRITES_CREATIVE);
    window.document.write('wiped');
    expect([written($('#box')), window.customElements.get('deferred-slot')]).to.deep.equal([AD, undefined]);
    expect(warnings().join()).to.contain('would wipe the page');
  });
});

describe('a slot’s tag that calls postscribe()', () => {
  it('has that call written to its target, and its own writes to the slot', async () => {
    const tag = script(`postscribe('#box', (doc) => doc.write(${quote(CREATIVE)})); ${write('own')}`);
    const page = await openPage(`<div id="box"></div>${slot('settle=0', raw(tag))}`, {
      head: ENTRIES['deferred-slot/compat'].loader,
    });
    await page.settled();
    expect([treeOf(page.$('#box')), treeOf(page.$('deferred-content'))]).to.deep.equal([AD, 'own']);
  });
});
