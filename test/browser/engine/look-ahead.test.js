import { expect } from '@open-wc/testing';
import { external, held, HOUSE_AD, raw, script, slot, write } from '../../support/markup.js';
import { openPage } from '../../support/open-page.js';

const files = { 'a.js': held('log("a"); document.write("ad")'), 'b.js': 'log("b")', 'c.js': 'log("c")' };
const THREE = external('a.js') + external('b.js', '', 1) + external('c.js', '', 2);

describe('blocking scripts are fetched together, once each, and run in order', () => {
  const TAGS = {
    'in the markup': THREE,
    'in one write': script(write(THREE)),
    'in the writes of one script': script(
      THREE.split(/(?=src)/)
        .map(write)
        .join(''),
    ),
    'in a write from a timer': script(`setTimeout(function () { ${write(THREE)} })`),
  };
  for (const [name, tag] of Object.entries(TAGS)) {
    it(name, async () => {
      const page = await openPage(slot('settle=5s', raw(tag)), { files });
      await Promise.all(['a.js', 'b.js', 'c.js'].map(page.requested));
      await page.catchUp();
      expect(page.logs()).to.be.empty;
      await page.release('a.js');
      await page.until(() => page.logs().length === 3);
      expect([page.logs(), (await page.requests()).sort()]).to.deep.equal([['a', 'b', 'c'], Object.keys(files)]);
    });
  }
});

describe('looking ahead', () => {
  it('skips what the browser’s scanner skips', async () => {
    const never = external('never.js');
    const skipped = [
      `<!-- ${never} -->`,
      ...['noscript', 'template', 'textarea'].map((name) => `<${name}>${never}</${name}>`),
      ...['type="text/plain"', 'nomodule'].map((attributes) => external('never.js', attributes)),
      script(`if (false) document.write('${never.replace('</', '<\\/')}')`),
    ];
    const page = await openPage(slot('', raw(external('a.js') + skipped.join('') + external('b.js'))), { files });
    await page.requested('b.js');
    await page.release('a.js');
    await page.settled();
    expect((await page.requests()).sort()).to.deep.equal(['a.js', 'b.js']);
  });

  it('fetches nothing for a template that lacks the nonce', async () => {
    const page = await openPage(slot('', raw(THREE), raw(THREE, 'slot=fallback')), {
      files,
      loader: '<script src="/dist/deferred-slot.js" nonce="secret"></script>',
    });
    await page.settled();
    await page.catchUp();
    expect(await page.requests()).to.be.empty;
  });

  it('leaves nothing behind when the tag is abandoned', async () => {
    const page = await openPage(slot('id=s timeout=300', raw(THREE), HOUSE_AD), { files });
    await page.settled();
    await page.release('a.js');
    await page.catchUp();
    expect([page.logs(), page.$$('link[rel=preload], html > script')]).to.deep.equal([[], []]);

    page.$('#s').setAttribute('timeout', '10s');
    await page.$('#s').reload();
    expect([page.logs(), (await page.requests()).length]).to.deep.equal([['a', 'b', 'c'], 6]);
  });
});
