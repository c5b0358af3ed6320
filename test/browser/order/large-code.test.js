import { expect } from '@open-wc/testing';
import { raw, script, slot, WRITES_CREATIVE } from '../../support/markup.js';
import { openPage } from '../../support/open-page.js';

const MEGABYTE = 1_000_000;

// A scan that took time in the square of the length would need hours for any of these.
describe('a tag with a megabyte of code is scanned and run:', () => {
  for (const piece of [
    'a',
    ' ',
    '(',
    '(a, ',
    '"\\',
    "'\n",
    '`\\',
    '/*',
    '=/[',
    'a.',
    'a[',
    'var ',
    'x = y; ',
    '//a',
    'ipt',
    'if(a){',
  ]) {
    it(JSON.stringify(piece), async () => {
      const code = piece.repeat(MEGABYTE / piece.length);
      const page = await openPage(
        slot('timeout=25s', raw(`<script type="text/template">${code}</script>${WRITES_CREATIVE}`)),
      );
      expect((await page.settled()).state).to.equal('filled');
    });
  }

  it('in thousands of scripts', async () => {
    const page = await openPage(
      slot('timeout=25s', raw(script(`/*${'x'.repeat(480)}*/`).repeat(2000) + WRITES_CREATIVE)),
    );
    expect((await page.settled()).state).to.equal('filled');
  });
});
