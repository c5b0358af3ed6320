import { expect } from '@open-wc/testing';
import { CREATIVE, external, HOUSE_AD, raw, script, slot, SPACER } from '../../../support/markup.js';
import { openPage } from '../../../support/open-page.js';

/** Counts the page's timer callbacks and its looks at styles, and knows which timers are still set. */
const head = script(`var counts = { callbacks: 0, looks: 0 }, liveTimers = new Set();
  for (const name of ['setTimeout', 'setInterval', 'requestAnimationFrame']) {
    const set = window[name];
    window[name] = (run, ms) => {
      const id = set((...values) => {
        counts.callbacks++;
        if (name === 'setTimeout') liveTimers.delete(id);
        run(...values);
      }, ms);
      if (name !== 'requestAnimationFrame') liveTimers.add(id);
      return id;
    };
  }
  for (const name of ['clearTimeout', 'clearInterval']) {
    const clear = window[name];
    window[name] = (id) => (liveTimers.delete(id), clear(id));
  }
  const styleOf = getComputedStyle;
  getComputedStyle = (element) => (counts.looks++, styleOf(element));
  addEventListener('slot-viewable', () => log('viewable'));`);

const QUEUED = `<ins></ins>${script('(window.queue = []).push(1)')}`;
const patient = (attributes, ...children) => slot(`timeout=60s settle=20 ${attributes}`, ...children);
const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/** Waits until no timer is set and nothing has happened for a moment, and gives the counts. */
async function comeToRest(page) {
  let last;
  await page.until(async () => {
    last = { ...page.window.counts };
    await pause(150);
    return !page.window.liveTimers.size && last.callbacks === page.window.counts.callbacks;
  }, 'no timer is set');
  return last;
}

describe('a page whose slots have all settled or are parked', () => {
  it('has no timer set, and runs none', async () => {
    const settling = [
      patient('', raw(CREATIVE)),
      patient('layout=contents', raw(CREATIVE)),
      patient('', raw('<iframe height="30"></iframe>')),
      patient('isolate=frame', raw(CREATIVE)),
      patient('', raw('')),
      patient('collapse layout=contents', raw('')),
      patient('', raw(external('missing.js')), HOUSE_AD),
    ];
    const parked = [patient('', raw(QUEUED)), patient('layout=contents', raw(QUEUED))];
    const page = await openPage(
      `<main>${settling.join('')}</main>
       <div hidden>${patient('', raw(CREATIVE))}</div>
       <div style="visibility:hidden">${patient('', raw(CREATIVE))}</div>
       ${SPACER}${parked.join('')}${patient('when=visible layout=contents', raw(CREATIVE))}`,
      { head },
    );
    await Promise.all(page.$$('main deferred-slot').map(({ settled }) => settled));
    await page.until(() => page.logs().length === 4, 'each ad has been viewable');
    const counts = await comeToRest(page);
    await pause(600);
    expect(counts.callbacks).to.be.above(0);
    expect({ ...page.window.counts }).to.deep.equal(counts);
    expect(page.$$('[state=loading]')).to.have.length(4);
  });
});

describe('an ad that has shown', () => {
  it('is not looked at again while it moves', async () => {
    const page = await openPage(SPACER + patient('', raw(CREATIVE)), { head });
    await page.settled();
    const { looks } = await comeToRest(page);
    for (const step of [1, 2, 3]) {
      page.$('.creative').style.marginLeft = `${step}px`;
      await page.catchUp();
    }
    expect(looks).to.be.above(0);
    expect(page.window.counts.looks).to.equal(looks);
  });
});

describe('many slots that fill together', () => {
  it('settle a few in each task', async () => {
    const countsByTask = script(`var inTask = 0, most = 0;
      addEventListener('slot-settle', () => {
        most = Math.max(most, ++inTask);
        queueMicrotask(() => (inTask = 0));
      });`);
    const page = await openPage(slot('', raw(CREATIVE)).repeat(100), { head: countsByTask });
    await Promise.all(page.$$('deferred-slot').map(({ settled }) => settled));
    expect(page.window.most).to.be.within(1, 20);
  });
});
