import { expect } from '@open-wc/testing';
import { autop } from '@wordpress/autop';
import { codeBlocks } from '../../support/code-blocks.js';
import { CREATIVE, external, held, HOUSE_AD, PLACEHOLDER, raw, script, slot, write } from '../../support/markup.js';
import { openPage } from '../../support/open-page.js';

const TAG = external('show.js');
const textOf = (page) => page.window.document.body.innerText.replace(/\s+/g, ' ').trim();

describe('the README’s example, through WordPress’s autop', () => {
  async function openExample(answer) {
    const example = codeBlocks(await (await fetch('/README.md')).text(), 'html')
      .find((code) => code.includes('<deferred-slot'))
      .replace('https://ads.example.net', '{{ads}}')
      .replaceAll('"/deferred-slot', '"/dist/deferred-slot');
    const page = await openPage(autop(`Before\n\n${example}\nAfter`), {
      loader: '',
      files: { 'show.js': held(answer) },
    });
    await page.reaches('deferred-slot', 'loading');
    expect(textOf(page)).to.equal('Before Advertisement After');
    await page.release('show.js');
    await page.settled();
    return page;
  }

  it('shows the ad in place of the placeholder', async () => {
    const page = await openExample(write(CREATIVE));
    expect([textOf(page), page.warnings()]).to.deep.equal(['Before Buy now After', []]);
  });

  it('shows the fallback when there is no ad', async () => {
    const page = await openExample('DeferredSlots.noFill()');
    await page.until(() => textOf(page) === 'Before Subscribe After');
  });
});

describe('whatever line ends autop finds in a slot', () => {
  const tokens = (second) => [
    '<deferred-slot>',
    ...['<template>', '<xmp>', script('DeferredSlots.noFill()'), '</xmp>', '</template>'],
    ...['<template>', '<xmp>', script('var zone = 1'), second, '</xmp>', '</template>'],
    PLACEHOLDER,
    HOUSE_AD,
    '</deferred-slot>',
  ];

  for (const gap of ['', '\n', '\n  ', '\n\n', '\r\n\r\n']) {
    for (const wrapper of ['%', '<div>%</div>', 'Text\n%\nText']) {
      it(`${JSON.stringify(gap)} in ${JSON.stringify(wrapper)}: each tag is tried, and no source shows`, async () => {
        const slots = [TAG, script('DeferredSlots.noFill()')].map((second) => tokens(second).join(gap));
        const post = slots.map((markup) => wrapper.replace('%', markup)).join('\n\n');
        const page = await openPage(autop(post), { files: { 'show.js': write(CREATIVE) } });
        const reports = await Promise.all(page.$$('deferred-slot').map(({ settled }) => settled));
        expect(reports.map(({ attempts }) => attempts.map(({ state }) => state).join())).to.deep.equal([
          'empty,filled',
          'empty,empty',
        ]);
        await page.until(() => page.isShown('.house'));
        expect(textOf(page).replaceAll('Text', '').trim().split(/\s+/).join(' ')).to.equal('Buy now Subscribe');
        expect(page.$('deferred-slot>br, deferred-slot>p')).to.be.null;
      });
    }
  }
});

describe('a content filter', () => {
  it('that ends the slot early, at a blank line, loses no tag', async () => {
    const page = await openPage(autop(`Text\n\n${slot('', '\n\n', raw(TAG), '\n\n', HOUSE_AD)}`), {
      files: { 'show.js': write(CREATIVE) },
    });
    await page.settled();
    expect(textOf(page)).to.equal('Text Buy now');
  });

  it("that ends the slot early does not give it a part that stands behind the page's own text", async () => {
    const page = await openPage(`<p>${slot('', raw(CREATIVE))}</p><p>Text ${raw('stray')}</p>`);
    await page.settled();
    expect(page.$$('deferred-slot > template')).to.have.length(1);
  });

  it('that wraps the <xmp>, or puts text beside it, does not bring the source to light', async () => {
    const page = await openPage(
      slot('', `<template>&nbsp;<span class="filtered"><xmp>${TAG}</xmp></span>.</template>`),
      {
        files: { 'show.js': write(CREATIVE) },
      },
    );
    await page.settled();
    expect(textOf(page)).to.equal('Buy now');
  });

  it('that puts paragraphs in a tag’s code breaks it as it would inline, with an error and no source in sight', async () => {
    const tag = script(`\nvar zone = 1;\n\ndocument.write('<div>' + zone + '</div>');\n`);
    const page = await openPage(autop(slot('settle=0', raw(tag), HOUSE_AD)));
    const { state, attempts } = await page.settled();
    await page.until(() => page.isShown('.house'));
    expect([state, textOf(page)]).to.deep.equal(['error', 'Subscribe']);
    expect(attempts[0].errors.join()).to.contain('SyntaxError');
  });

  it('is not suspected of the page’s own paragraphs and templates', async () => {
    const page = await openPage(
      `<p>${slot('id=a', raw(CREATIVE))}</p><template id="row">Row</template>${raw('stray')}
       ${slot('id=b', '<p>Sponsored</p><template><b>Type</b> <xmp><i></xmp></template>')}`,
    );
    await Promise.all([page.settled('#a'), page.settled('#b')]);
    expect([page.$$('body>template').length, textOf(page)]).to.deep.equal([2, 'Buy now Sponsored Type <i>']);
  });
});
