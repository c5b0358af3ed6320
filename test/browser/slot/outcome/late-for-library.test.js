import { expect } from '@open-wc/testing';
import { MANUAL_CLOCK } from '../../../support/clock.js';
import { CREATIVE, external, HOUSE_AD, raw, script, SILENT, slot, SPACER, write } from '../../../support/markup.js';
import { openPage } from '../../../support/open-page.js';

const SCAN = `document.querySelectorAll('.unit').forEach((unit) => (unit.innerHTML = '<b>Sunny</b>'))`;
const files = {
  'scan.js': SCAN,
  'guarded.js': `if (!window.hasRun) { hasRun = true; ${SCAN} }`,
  'beside.js': `if (!window.hasRun) { hasRun = true; document.currentScript.after('Sunny') }`,
  'observes.js': `${SCAN}; window.scan = () => { ${SCAN} }`,
  'zone.js': `if (!window.hasRun) { hasRun = true; ${write(CREATIVE)} }`,
  'tracker.js': '',
  'loader.js': `if (!window.maps) { maps = {}; ${write(external('silent.js', '', 1))} }`,
  'silent.js': SILENT,
};
const loadsOnce = (file) =>
  script(
    `if (!window.added) { added = true; document.head.appendChild(document.createElement('script')).src = '{{ads}}/${file}' }`,
  );
const LINK = '<a class="unit">Weather</a>';

async function openPair(tag, { attributes = '', between = '' } = {}) {
  const page = await openPage(
    slot('id=a name=first settle=0', raw(tag)) +
      between +
      slot(`id=b when=manual settle=0 ${attributes}`, raw(tag), HOUSE_AD),
    { files, head: MANUAL_CLOCK },
  );
  page.codes = () => page.$('#b').report.attempts.flatMap(({ problems }) => problems.map(({ code }) => code));
  /** Lets the time pass in which a library could have served the slot. */
  page.outwait = async () => {
    await page.catchUp();
    await page.catchUp();
    page.window.advanceClock(2000);
    await page.catchUp();
  };
  return page;
}

async function startSecond(page) {
  await page.until(() => /Sunny|Buy/.test(page.$('#a').innerText));
  page.$('#b').load();
  await page.until(() => page.$('#b').report.attempts[0]?.scripts.every(({ ok }) => ok));
}

async function expectWarning(page) {
  await page.until(() => (page.window.advanceClock(500), page.warnings().length));
  expect(page.codes()).to.include('late-for-library');
  expect(page.warnings()).to.have.length(1);
  expect(page.warnings()[0]).to.contain('slot "b"').and.contain('slot "first"').and.contain('isolate="frame"');
}

describe('a slot that comes after its library is warned of', () => {
  const TAGS = {
    'when its snippet adds the library only once, and it shows its own text': LINK + loadsOnce('scan.js'),
    'when the library guards itself, and its box stays empty': `<div class="unit"></div>${external('guarded.js')}`,
    'when it writes its own box': script(write('<div class="unit"></div>')) + loadsOnce('scan.js'),
    'when the library is async': LINK + external('guarded.js', 'async'),
    'when it is nothing but the script': external('beside.js'),
  };
  for (const [name, tag] of Object.entries(TAGS)) {
    it(name, async () => {
      const page = await openPair(tag, { attributes: 'timeout=60s' });
      await startSecond(page);
      await expectWarning(page);
    });
  }

  it('when it runs again itself', async () => {
    const page = await openPair(LINK + loadsOnce('scan.js'));
    await page.until(() => page.$('#a b'));
    await page.$('#a').reload();
    await page.until(() => (page.window.advanceClock(500), page.warnings().length));
    expect(page.warnings()[0]).to.contain('an earlier run of slot "first"').and.contain('isolate="frame"');
  });

  it('when the earlier slot has left the page', async () => {
    const page = await openPair(LINK + loadsOnce('scan.js'));
    await page.until(() => page.$('#a b'));
    page.$('#a').remove();
    await page.catchUp();
    page.$('#b').load();
    await expectWarning(page);
  });

  it('when the earlier slot ended with the library half loaded', async () => {
    const page = await openPair(external('loader.js') + script('maps.draw()'));
    await page.requested('silent.js');
    page.$('#a').cancel();
    await page.$('#b').load();
    await expectWarning(page);
    expect(page.warnings()[0]).to.contain('half loaded');
  });

  it('but only once it is in sight, since a library may wait for the reader', async () => {
    const page = await openPair(LINK + loadsOnce('scan.js'), { between: SPACER });
    await startSecond(page);
    await page.outwait();
    expect(page.warnings()).to.be.empty;
    page.$('#b').scrollIntoView();
    await expectWarning(page);
  });
});

describe('there is no such warning', () => {
  const TAGS = {
    'for a library that looks again each time it runs': LINK + external('scan.js'),
    'for a ready-made ad with a tracker': CREATIVE + external('tracker.js'),
    'for an ad server that has no second ad': external('zone.js'),
  };
  for (const [name, tag] of Object.entries(TAGS)) {
    it(name, async () => {
      const page = await openPair(tag);
      await startSecond(page);
      await page.settled('#b');
      await page.outwait();
      expect([page.warnings(), page.codes()]).to.deep.equal([[], []]);
    });
  }

  it('for a library that serves the slot a little later', async () => {
    const page = await openPair(LINK + loadsOnce('observes.js'));
    await startSecond(page);
    await page.settled('#b');
    page.window.scan();
    await page.outwait();
    expect(page.warnings()).to.be.empty;
  });

  it('with isolate="frame", which serves the slot', async () => {
    const page = await openPair(LINK + loadsOnce('scan.js'), { attributes: 'isolate=frame' });
    await startSecond(page);
    await page.until(() => page.$('#b iframe').contentDocument.querySelector('b') && page.$('#b').offsetHeight);
    await page.outwait();
    expect([page.state('#b'), page.warnings()]).to.deep.equal(['filled', []]);
  });
});
