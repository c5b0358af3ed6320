import { setTimeout as sleep } from 'node:timers/promises';
import type { Browser, Page } from 'puppeteer-core';
import type { Case } from './cases.js';
import { longestLoaderTask, TRACE_CATEGORIES } from './longest-task.js';
import type { Figures } from './probe.js';
import { type Sample, toSample } from './sample.js';
import type { Site } from './site.js';

/** How long a page is given, in ms. Some layouts never finish once a server is dead. */
const PATIENCE = 30_000;
const PATIENCE_WITH_DEAD_SERVER = 3000;

/** The page says when it is done, since asking it would run Puppeteer's own scripts in it meanwhile. */
function saysDone(page: Page): Promise<void> {
  return new Promise((resolve) => {
    page.on('console', (message) => {
      if (message.text() === 'done') resolve();
    });
  });
}

/** Loads a case's page at top level, in a tab of its own. */
export async function visit(browser: Browser, site: Site, one: Case): Promise<Sample> {
  const { traced, hasDeadServer } = one.scenario;
  const page = await browser.newPage();
  // The tab's process is started, and the new-tab work done, before the clock starts.
  await page.goto(site.blankUrl);
  await page.evaluate('new Promise((idle) => setTimeout(() => requestIdleCallback(idle), 300))');
  await page.emulateCPUThrottling(one.throttling);
  if (traced) await page.tracing.start({ categories: TRACE_CATEGORIES });

  const expectedAds = site.expectedAds(one);
  const done = saysDone(page);
  await page.evaluate(`location.href = ${JSON.stringify(`${site.urlOf(one)}#${expectedAds}`)}`);
  const patience = hasDeadServer ? PATIENCE_WITH_DEAD_SERVER : PATIENCE;
  await Promise.race([done, sleep(patience, undefined, { ref: false })]);
  // A last shift or paint is reported a frame or two later.
  const figures = (await page.evaluate('new Promise((resolve) => setTimeout(() => resolve(figures), 100))')) as Figures;
  const trace = traced ? await page.tracing.stop() : undefined;
  await page.close();
  return toSample(figures, expectedAds, trace && longestLoaderTask(trace));
}
