import { expect } from '@open-wc/testing';
import { codeBlocks } from '../../support/code-blocks.js';
import { CREATIVE, external, HOUSE_AD, raw, script, SILENT, slot, write } from '../../support/markup.js';
import { openPage } from '../../support/open-page.js';

const statesOf = ({ attempts }) => attempts.map(({ state }) => state);

describe('a waterfall', () => {
  it('tries each tag with its own deadline, and stops at the first that fills', async () => {
    const page = await openPage(
      slot(
        'timeout=20s settle=0',
        raw(external('silent.js', '', 1), 'timeout=50'),
        raw(external('missing.js')),
        raw('<br class="left-over">'),
        raw(external('ad.js')),
        raw(external('never.js')),
        HOUSE_AD,
      ),
      { files: { 'silent.js': SILENT, 'ad.js': write(CREATIVE) } },
    );
    expect(statesOf(await page.settled())).to.deep.equal(['timeout', 'error', 'empty', 'filled']);
    expect([page.$$('deferred-content').length, page.$('.left-over')]).to.deep.equal([1, null]);
    expect(await page.requests()).not.to.include('never.js');
  });

  it('ends in the state of its last tag', async () => {
    const page = await openPage(slot('settle=0', raw(''), raw(external('missing.js')), HOUSE_AD));
    expect((await page.settled()).state).to.equal('error');
    expect(page.isShown('.house')).to.be.true;
  });
});

describe('a tag that has no ad', () => {
  const WAYS = {
    'noFill() from its script': script('DeferredSlots.noFill()'),
    'noFill() from its timer': script('setTimeout(DeferredSlots.noFill, 10)'),
    'data-ad-status': '<ins data-ad-status="unfilled"></ins>',
  };
  for (const [name, tag] of Object.entries(WAYS)) {
    it(`says so by ${name}`, async () => {
      const page = await openPage(slot('settle=20s timeout=20s', raw(tag), raw(CREATIVE)));
      expect(statesOf(await page.settled())).to.deep.equal(['empty', 'filled']);
    });
  }

  it('may say so after it has filled', async () => {
    const page = await openPage(slot('id=s', raw('<ins>Loading</ins>'), raw(CREATIVE)));
    await page.settled();
    page.$('ins').dataset.adStatus = 'unfilled';
    await page.until(() => page.$('.creative'));
    expect(statesOf(await page.settled())).to.deep.equal(['empty', 'filled']);

    page.$('#s').noFill();
    await page.reaches('#s', 'empty');
    expect(page.$('deferred-content')).to.be.null;
  });

  it('gets a warning for DeferredSlots.noFill() from an unknown caller', async () => {
    const page = await openPage(slot('id=s', raw(CREATIVE)));
    await page.settled();
    page.window.DeferredSlots.noFill();
    await page.catchUp();
    expect([page.state('#s'), page.warnings().join()]).to.satisfy(
      ([state, warning]) => state === 'filled' && warning.includes('slot.noFill()'),
    );
  });
});

describe('the documented recipe for GPT', () => {
  /** The part of GPT's interface that the recipe uses. As GPT does, it draws in a frame and reports from a message. */
  const GPT = `
    var queued = googletag.cmd, listeners = [];
    googletag.pubads = function () { return { addEventListener: function (type, listener) { if (type === 'slotRenderEnded') listeners.push(listener) } } };
    googletag.enableServices = function () {};
    googletag.display = function (id) {
      var channel = new MessageChannel();
      channel.port1.onmessage = function () {
        var isEmpty = id === 'unsold';
        if (!isEmpty) document.getElementById(id).innerHTML = '<iframe title="Ad"></iframe>';
        listeners.forEach(function (listener) { listener({ isEmpty: isEmpty, slot: { getSlotElementId: function () { return id } } }) });
      };
      channel.port2.postMessage(0);
    };
    googletag.cmd = { push: function (command) { command() } };
    queued.forEach(googletag.cmd.push);`;

  it('falls back on slotRenderEnded with isEmpty', async () => {
    const recipes = await (await fetch('/docs/recipes.md')).text();
    const recipe = codeBlocks(recipes, 'html').find((block) => block.includes("addEventListener('slotRenderEnded'"));
    const unit = (id) =>
      slot(
        `id=slot-${id} timeout=20s`,
        raw(`<div id="${id}">${script(`googletag.cmd.push(function () { googletag.display('${id}') })`)}</div>`),
        HOUSE_AD,
      );
    const page = await openPage(unit('sold') + unit('unsold'), {
      head: recipe + external('gpt.js', 'async'),
      files: { 'gpt.js': GPT },
    });
    expect([(await page.settled('#slot-sold')).state, (await page.settled('#slot-unsold')).state]).to.deep.equal([
      'filled',
      'empty',
    ]);
  });
});
