import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import express from 'express';
import { listen } from '../../demo/network/index.ts';
import { adTag } from '../../demo/network/tags.ts';
import { chromiumSession } from '../support/chromium-session.js';

/** Runs in the page, ahead of the loader: keeps count of live timers and of observed elements. */
function countResources() {
  window.timers = new Set();
  window.observed = 0;
  const [set, clear] = [setInterval, clearInterval];
  window.setInterval = (...args) => {
    const id = set(...args);
    window.timers.add(id);
    return id;
  };
  window.clearInterval = (id) => (window.timers.delete(id), clear(id));
  for (const { prototype } of [IntersectionObserver, ResizeObserver]) {
    const { observe, unobserve } = prototype;
    const byObserver = new WeakMap();
    const targetsOf = (observer) => byObserver.get(observer) ?? byObserver.set(observer, new WeakSet()).get(observer);
    prototype.observe = function (target) {
      window.observed += !targetsOf(this).has(target);
      targetsOf(this).add(target);
      observe.call(this, target);
    };
    prototype.unobserve = function (target) {
      window.observed -= targetsOf(this).delete(target);
      unobserve.call(this, target);
    };
  }
}

/** Runs in the page. */
async function cycleSlots(tags, batches) {
  window.slotRefs ??= [];
  for (let batch = 0; batch < batches; batch++) {
    const slots = tags.map((tag, i) => {
      const slot = Object.assign(document.createElement('deferred-slot'), { tag });
      for (const [name, value] of [
        ['size', '50x20'],
        ['refresh', '30s'],
        ['consent', 'gpc'],
        ['media', 'screen'],
        i % 2 ? ['fit', 'contain'] : ['when', 'visible'],
      ])
        slot.setAttribute(name, value);
      window.slotRefs.push(new WeakRef(slot));
      return document.body.appendChild(slot);
    });
    const reports = await Promise.all(slots.map(({ settled }) => settled));
    if (reports.some(({ state }) => state !== 'filled')) throw new Error(JSON.stringify(reports));
    for (const slot of slots) slot.remove();
  }
}

describe('after 1,000 slots are added, filled and removed', () => {
  const session = chromiumSession();

  it('no slot, observer, timer or preload is left, and the heap has grown by under 1 MB', async (context) => {
    const html = `<!doctype html><script>(${countResources})()</script><script src="/deferred-slot.js"></script><body>`;
    const site = await listen(
      express()
        .use(express.static('dist'))
        .get('/', (_, response) => response.send(html)),
    );
    context.after(site.close);
    const page = await session.open(site.origin);
    const devtools = await page.createCDPSession();
    const tags = ['revive', 'config', 'counter', 'zones', 'queue'].flatMap((shape, i) =>
      [1, 2].map((hops) => adTag(shape, session.network.origins[i], { zone: `${shape}${hops}`, size: '50x20', hops })),
    );

    async function collect() {
      await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestIdleCallback(resolve))));
      for (let i = 0; i < 3; i++) await devtools.send('HeapProfiler.collectGarbage');
      return (await devtools.send('Runtime.getHeapUsage')).usedSize;
    }
    // Enough for the engine to have compiled the loader's hot code, which is no growth with the number of slots.
    await page.evaluate(cycleSlots, tags, 20);
    const before = await collect();
    await page.evaluate(cycleSlots, tags, 1000 / tags.length);
    const growth = (await collect()) - before;

    // One observer serves all parsers, and one watches the head for templates.
    const observers = await page.queryObjects(await page.evaluateHandle(() => MutationObserver.prototype));
    assert.deepEqual(
      await page.evaluate(
        (mutationObservers) => ({
          slots: window.slotRefs.filter((ref) => ref.deref()).length,
          mutationObservers: mutationObservers.length,
          observed: window.observed,
          timers: window.timers.size,
          preloads: document.querySelectorAll('link').length,
        }),
        observers,
      ),
      { slots: 0, mutationObservers: 2, observed: 0, timers: 0, preloads: 0 },
    );
    context.diagnostic(`the heap grew by ${growth} bytes`);
    assert.ok(growth < 1_000_000);
  });
});
