import { setTimeout as sleep } from 'node:timers/promises';
import type { Page } from 'puppeteer-core';
import { loaderEvents, startTrace } from './trace.js';

/**
 * Takes one figure that the page cannot take itself. It is called before the navigation, and the function that it
 * returns is called once the ads have come. It may disturb the page, so the visit's other figures are not used.
 */
export type Gauge = (page: Page) => Promise<() => Promise<number>>;

const CPU_PERIOD = 6000;
/** By then each ad in view has been counted as viewable. */
const TIME_TO_REST = 2000;
const REST_PERIOD = 3000;

/** The longest task in which the loader's script runs, with any style, layout and tag code that runs in it, in ms. */
export const longestTask: Gauge = async (page) => {
  const stop = await startTrace(page);
  return async () => {
    const tasks = loaderEvents(await stop(), ['RunTask']);
    if (!tasks.length) throw new Error('the trace shows no task of the loader’s');
    return Math.max(...tasks.map(({ dur }) => dur! / 1000));
  };
};

/** The processor time that the main thread uses in the first seconds, in ms. */
export const cpuTime: Gauge = async (page) => {
  const session = await page.createCDPSession();
  await session.send('Performance.enable', { timeDomain: 'threadTicks' });
  async function used(): Promise<number> {
    const { metrics } = await session.send('Performance.getMetrics');
    return 1000 * metrics.find(({ name }) => name === 'ThreadTime')!.value;
  }
  const before = await used();
  const period = sleep(CPU_PERIOD);
  return async () => {
    await period;
    return (await used()) - before;
  };
};

/** How many of the loader's timers and animation frames fire each second, once the page has come to rest. */
export const timerRate: Gauge = async (page) => async () => {
  await sleep(TIME_TO_REST);
  const stop = await startTrace(page);
  await sleep(REST_PERIOD);
  return loaderEvents(await stop(), ['TimerFire', 'FireAnimationFrame']).length / (REST_PERIOD / 1000);
};

/** What one of the page's own calls of `getElementById` takes, in ns. The best of several rounds counts. */
export const lookupTime: Gauge = async (page) => () =>
  page.evaluate(`Math.min(...Array.from({ length: 5 }, () => {
    const start = performance.now();
    for (let call = 0; call < 1e6; call++) document.getElementById('slot-1');
    return performance.now() - start;
  }))`) as Promise<number>;
