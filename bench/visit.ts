import { setTimeout as sleep } from 'node:timers/promises';
import type { Browser, Page } from 'puppeteer-core';
import type { Case } from './cases.js';
import type { Figures } from './probe.js';
import { type Sample, toSample } from './sample.js';
import type { Site } from './site.js';

/** How long a page is given, in ms. Some layouts never finish once a server is dead. */
const PATIENCE = 30_000;
const PATIENCE_WITH_DEAD_SERVER = 3000;

const DESKTOP = { width: 1280, height: 900 };
const PHONE = { width: 360, height: 740, isMobile: true };

/** The page says when it is done, since asking it would run Puppeteer's own scripts in it meanwhile. */
function saysDone(page: Page): Promise<void> {
  return new Promise((resolve) => {
    page.on('console', (message) => {
      if (message.text() === 'done') resolve();
    });
  });
}

/** Loads a case's page at top level, as a reader's first visit. */
export async function visit(browser: Browser, site: Site, one: Case): Promise<Sample> {
  const { gauge, hasDeadServer, isOnPhone } = one.scenario;
  // A context of its own has none of the connections that an earlier visit has opened.
  const context = await browser.createBrowserContext();
  const page = await context.newPage();
  await page.setViewport(isOnPhone ? PHONE : DESKTOP);
  // The tab's process is started, and the new-tab work done, before the clock starts.
  await page.goto(site.blankUrlOf(one));
  await page.evaluate('new Promise((idle) => setTimeout(() => requestIdleCallback(idle), 300))');
  await page.emulateCPUThrottling(one.throttling);
  const readGauge = await gauge?.(page);

  const expectedAds = site.expectedAds(one);
  const done = saysDone(page);
  await page.evaluate(`location.href = ${JSON.stringify(`${site.urlOf(one)}#${expectedAds}`)}`);
  const patience = hasDeadServer ? PATIENCE_WITH_DEAD_SERVER : PATIENCE;
  await Promise.race([done, sleep(patience, undefined, { ref: false })]);
  // A last shift, paint or long task is reported a frame or two later.
  const figures = (await page.evaluate('new Promise((resolve) => setTimeout(() => resolve(figures), 100))')) as Figures;
  const gauged = await readGauge?.();
  await context.close();
  return toSample(figures, expectedAds, gauged);
}
