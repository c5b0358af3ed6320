import { expect } from '@open-wc/testing';
import { HOUSE_AD, raw, slot, WRITES_CREATIVE } from '../../support/markup.js';
import { openPage } from '../../support/open-page.js';

const progressOf = ({ matchesMedia, attempt, hasRun, isCurrent }) => ({ matchesMedia, attempt, hasRun, isCurrent });

describe('describe()', () => {
  it('tells which tags a slot has, which it ran, and their settings', async () => {
    const tags = [
      raw('wide', 'media="(min-width: 5000px)"'),
      raw('refused', 'consent="gpc ads"'),
      raw('<br>', 'settle="0"'),
      `<template timeout="2s"><br><xmp>${WRITES_CREATIVE}</xmp></template>`,
      raw('spare'),
    ];
    const page = await openPage(slot('when="manual" size="300x250"', ...tags, HOUSE_AD));
    await page.until(() => page.window.DeferredSlots);
    page.window.DeferredSlots.consent('ads', false);
    page.window.DeferredSlots.configure({ ready: 'b' });
    await page.$('deferred-slot').load();

    const { settings, tags: described, fallback, headTemplate } = page.$('deferred-slot').describe();
    expect([...described].map(progressOf)).to.deep.equal([
      { matchesMedia: false, attempt: null, hasRun: false, isCurrent: false },
      { matchesMedia: true, attempt: 0, hasRun: false, isCurrent: false },
      { matchesMedia: true, attempt: 1, hasRun: true, isCurrent: false },
      { matchesMedia: true, attempt: 2, hasRun: true, isCurrent: true },
      { matchesMedia: true, attempt: null, hasRun: false, isCurrent: false },
    ]);
    expect(described[3].html).to.equal(WRITES_CREATIVE);
    expect(described[3].template === page.$$('template')[3]).to.be.true;
    expect(described[3].settings).to.include({ timeout: 2000, ready: 'b', isolate: null });
    expect(settings).to.include({ timeout: 5000, when: 'manual' });
    expect(fallback).to.include({ html: '<i class="house">Subscribe</i>', hasRun: false });
    expect(fallback.settings).to.include({ ready: null, size: null });
    expect(headTemplate).to.be.null;
  });

  it('gives copies, through which no setting can be changed', async () => {
    const page = await openPage(slot('size="300x250"', raw('ad')));
    await page.reaches('deferred-slot', 'filled');
    page.$('deferred-slot').describe().settings.size.width = 1;
    expect(page.$('deferred-slot').describe().settings.size.width).to.equal(300);
  });

  it('leads from a slot to its template in the head', async () => {
    const page = await openPage('', { head: raw('ad', 'data-deferred-slot') });
    await page.until(() => page.$('deferred-slot[state=filled]'));
    const { headTemplate, tags } = page.$('deferred-slot').describe();
    expect([headTemplate, tags[0].template].every((found) => found === page.$('head > template'))).to.be.true;
  });
});
