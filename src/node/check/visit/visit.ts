import type { CDPSession, Page } from 'puppeteer-core';
import type { Tape } from '../in-page/probe.js';
import type { Browsers } from './browser.js';
import { CannotTell } from './cannot-tell.js';
import { readThrough, requestsAnswered } from './read-through.js';
import { ask, askFrames, openTab, type Tab, type Viewport } from './tab.js';
import { type Exchange, isAwaited, type Traffic } from './traffic.js';

export interface VisitOptions {
  browsers: Browsers;
  viewport: Viewport;
  /** In milliseconds: for a page to load, and again for it to finish. */
  timeLimit: number;
}

export interface Route {
  url: string;
  connect(session: CDPSession, page: Page): Promise<Traffic>;
  /** What the first visit has left for the second. */
  earlier?: { tape: Tape; duration: number };
}

/** A page that has finished, with its timers stopped and its network cut. */
export interface Finished extends Tab {
  exchanges: Exchange[];
  /** The exchange that brought the page, after any redirects. */
  document: Exchange;
  tape: Tape;
  duration: number;
}

/** The share of the time limit for which something that may never end is waited for. */
const PATIENCE = 1 / 4;
const TIME_UP = Symbol('time up');

function mergeTapes(tapes: Tape[]): Tape {
  const merged: Tape = { readings: {}, ticks: {} };
  for (const { readings, ticks } of tapes) {
    Object.assign(merged.ticks, ticks);
    for (const [site, values] of Object.entries(readings)) {
      merged.readings[site] = [...(merged.readings[site] ?? []), ...values];
    }
  }
  return merged;
}

async function open(page: Page, url: string): Promise<void> {
  try {
    await page.goto(url, { timeout: 0 });
  } catch (error) {
    const [code] = /(?<=net::)\w+/.exec((error as Error).message) ?? [];
    if (!code) throw error;
    throw new CannotTell(code === 'ERR_ABORTED' ? 'is not a page that a browser shows' : `is unreachable (${code})`);
  }
}

async function documentOf(page: Page, { exchanges }: Traffic): Promise<Exchange> {
  // The first request is the page's, and a frame keeps its id when it navigates.
  const document = exchanges.findLast(({ type, frameId }) => type === 'Document' && frameId === exchanges[0]!.frameId);
  const status = document?.answer?.status;
  if (!status) throw new CannotTell(`is unreachable (${document?.failure ?? 'no answer'})`);
  if (status >= 400) throw new CannotTell(`answers with status ${status}`);
  const { contentType } = await ask(page.mainFrame(), 'facts');
  if (!contentType.includes('html')) throw new CannotTell(`is ${contentType}, not a page`);
  return document;
}

async function finish(tab: Tab, route: Route, traffic: Traffic, options: VisitOptions): Promise<Finished> {
  const start = performance.now();
  const { page } = tab;
  const requests = options.timeLimit * PATIENCE;
  const patience = { requests, timers: Math.max(requests, route.earlier?.duration ?? 0) };

  // A page may send its reader on to another, which is then the one to check.
  for (;;) {
    try {
      await page.waitForFunction('document.readyState === "complete"', { timeout: 0, polling: 50 });
      await documentOf(page, traffic);
      await readThrough(page, traffic, patience);
      break;
    } catch (error) {
      if (!/context was destroyed|Cannot find context|navigated/i.test((error as Error).message)) throw error;
    }
  }

  const tape = mergeTapes(await askFrames(page.frames(), 'freeze'));
  const duration = performance.now() - start;
  await requestsAnswered(page, traffic, patience.requests);
  // A screenshot resizes the page, and closing it sends beacons. Neither may ask for an ad again.
  traffic.seal();
  return { ...tab, exchanges: traffic.exchanges, document: await documentOf(page, traffic), tape, duration };
}

function overdue(traffic: Traffic | undefined, timeLimit: number): CannotTell {
  const awaited = traffic?.exchanges.find(isAwaited);
  const cause = awaited ? `it is still waiting for ${awaited.url}` : 'a script keeps it busy';
  return new CannotTell(`did not finish within ${timeLimit / 1000} s: ${cause}`);
}

/** Opens a page with no cookies and an empty cache, and when it has finished, has `read` look at it. */
export async function visit<Result>(
  route: Route,
  options: VisitOptions,
  read: (finished: Finished) => Promise<Result>,
): Promise<Result> {
  const { browsers, timeLimit } = options;
  const browser = await browsers.get(route.earlier ? 'offline' : 'online');
  let traffic: Traffic | undefined;
  let timer: NodeJS.Timeout | undefined;

  async function run(): Promise<Result> {
    const context = await browser.createBrowserContext({ downloadBehavior: { policy: 'deny' } });
    const session = await browser.target().createCDPSession();
    try {
      const tab = await openTab(context, options.viewport, route.earlier?.tape);
      traffic = await route.connect(session, tab.page);
      await open(tab.page, route.url);
      timer?.refresh();
      return await read(await finish(tab, route, traffic, options));
    } finally {
      traffic?.seal();
      await context.close();
      await session.detach();
    }
  }

  const timeUp = new Promise<typeof TIME_UP>((resolve) => {
    timer = setTimeout(resolve, timeLimit, TIME_UP);
  });
  const result = await Promise.race([run(), timeUp]).finally(() => clearTimeout(timer));
  if (result !== TIME_UP) return result;
  const error = overdue(traffic, timeLimit);
  traffic?.seal();
  await browsers.close();
  throw error;
}
