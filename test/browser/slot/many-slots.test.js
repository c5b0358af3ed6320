import { expect } from '@open-wc/testing';
import { CREATIVE, raw, script, slot } from '../../support/markup.js';
import { openPage } from '../../support/open-page.js';

const COUNT = 40;
const numbers = Array.from({ length: COUNT }, (_, index) => index);
const SLOTS = numbers
  .map((n) => slot(`id=s${n} size=300x250`, raw(script(`log(${n})`) + CREATIVE), '<i slot="fallback">House</i>'))
  .join('');

/** Opens the page with `code` run in the loader's own task, straight after it. */
const openThen = (code) =>
  openPage(SLOTS, {
    head: '<link rel="stylesheet" href="/dist/deferred-slot.css">',
    loader: `${script(`var heightBefore = document.body.offsetHeight; customElements.whenDefined('deferred-slot').then(() => s7.updateComplete).then(() => { ${code} })`)}
      <script src="/dist/deferred-slot.js"></script>`,
  });

describe('a page with many slots', () => {
  it("sets only a few up in the loader's task, keeps its layout meanwhile, and runs all in order", async () => {
    const page = await openThen(`window.atOnce = {
      known: DeferredSlots.slots.pending().count,
      setUp: document.querySelectorAll('deferred-slot[state]').length,
      growth: document.body.offsetHeight - heightBefore,
      text: document.body.innerText.trim(),
    }`);
    expect({ ...page.window.atOnce }).to.deep.equal({ known: COUNT, setUp: 8, growth: 0, text: '' });
    await page.until(() => page.$$('[state=filled]').length === COUNT);
    expect(page.logs()).to.deep.equal(numbers.map(String));
  });

  it('lets the page cancel, remove and ask about one that has not been set up yet', async () => {
    const page = await openThen(`s30.cancel(); s31.remove(); s32.layout = 'contents'; s32.style.display = 'contents';
      s32.size = null; log(DeferredSlots.slots.inView().first.id)`);
    await page.until(() => page.$$('[state=filled]').length === COUNT - 2);
    expect([page.state('#s30'), page.errors()]).to.deep.equal(['pending', []]);
    expect(page.logs()).to.include('s0').and.not.include('30').and.not.include('31');
  });
});
