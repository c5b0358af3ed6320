import { setTimeout as sleep } from 'node:timers/promises';
import type { CDPSession, Page } from 'puppeteer-core';
import type { ProbeOptions, Tape } from '../in-page/probe.js';
import type { Access } from './access.js';
import type { Browsers, Network } from './browser.js';
import { CannotTell } from './cannot-tell.js';
import { POLL_INTERVAL, readThrough, requestsAnswered } from './read-through.js';
import { openTab, type Tab, type Viewport } from './tab.js';
import { type Exchange, isAwaited, type Traffic } from './traffic.js';

export interface VisitOptions {
  browsers: Browsers;
  viewport: Viewport;
  /** In milliseconds: for a page to load, and again for it to finish. */
  timeLimit: number;
  access?: Access;
}

/** Which page is visited, and where its requests go. */
export interface Route extends ProbeOptions {
  url: string;
  network: Network;
  connect(session: CDPSession, page: Page): Promise<Traffic>;
  /** How long the page's timers ran in the visit that has left the tape. */
  tapeDuration?: number;
}

/** A page that has finished, with its timers stopped and its network cut. */
export interface Finished extends Tab {
  exchanges: Exchange[];
  /** The exchange that brought the page, after any redirects. */
  document: Exchange;
  tape: Tape;
  duration: number;
}

/** A tab whose requests are connected, and which has not been sent to the page yet. */
export interface ConnectedTab extends Tab {
  traffic: Traffic;
  /** Gives the visit its whole time limit again. */
  restartClock(): void;
}

/** The share of the time limit for which something that may never end is waited for. */
const PATIENCE = 1 / 4;
const TIME_UP = Symbol('time up');
/** The protocol has no code for a call that a navigation has cut short. */
const NAVIGATED = /context was destroyed|Cannot find (default execution )?context|navigated|Promise was collected/i;
const SIGN_IN = 'give it what it asks for with --cookie or --header, or put USER:PASSWORD@ before its host';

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

function networkFault(code: string): string {
  if (code === 'ERR_ABORTED') return 'is not a page that a browser shows';
  if (code.startsWith('ERR_CERT_'))
    return `has a certificate that the browser does not trust (${code}): if the site is yours, add --insecure`;
  if (code === 'ERR_INVALID_AUTH_CREDENTIALS') return `asks for a login: ${SIGN_IN}`;
  if (code === 'ERR_TOO_MANY_REDIRECTS') return 'redirects for ever: if it wants a cookie, give that with --cookie';
  return `is unreachable (${code})`;
}

async function open(page: Page, url: string): Promise<void> {
  try {
    await page.goto(url, { timeout: 0 });
  } catch (error) {
    const [code] = /(?<=net::)\w+/.exec((error as Error).message) ?? [];
    throw code ? new CannotTell(networkFault(code)) : error;
  }
}

async function documentOf({ frames, traffic: { exchanges } }: ConnectedTab): Promise<Exchange> {
  // The first request is the page's, and a frame keeps its id when it navigates.
  const document = exchanges.findLast(({ type, frameId }) => type === 'Document' && frameId === exchanges[0]!.frameId);
  const status = document?.answer?.status;
  if (!status) throw new CannotTell(`is unreachable (${document?.failure ?? 'no answer'})`);
  if (status === 401 || status === 403) throw new CannotTell(`answers with status ${status}: ${SIGN_IN}`);
  if (status >= 400) throw new CannotTell(`answers with status ${status}`);
  const { contentType } = await frames.ask('facts');
  if (!contentType.includes('html')) throw new CannotTell(`is ${contentType}, not a page`);
  return document;
}

async function finish(tab: ConnectedTab, route: Route, options: VisitOptions): Promise<Finished> {
  const start = performance.now();
  const { frames, traffic } = tab;
  const requests = options.timeLimit * PATIENCE;
  const patience = { requests, timers: Math.max(requests, route.tapeDuration ?? 0) };

  // A page may send its reader on to another, which is then the one to check.
  for (;;) {
    try {
      while (!(await frames.ask('hasLoaded'))) await sleep(POLL_INTERVAL);
      await documentOf(tab);
      await readThrough(tab, traffic, patience);
      break;
    } catch (error) {
      if (!NAVIGATED.test((error as Error).message)) throw error;
    }
  }

  const tape = mergeTapes(await frames.askAll('freeze'));
  const duration = performance.now() - start;
  await requestsAnswered(tab, traffic, patience.requests);
  // A screenshot resizes the page, and closing it sends beacons. Neither may ask for an ad again.
  traffic.seal();
  return { ...tab, exchanges: traffic.exchanges, document: await documentOf(tab), tape, duration };
}

function overdue(traffic: Traffic | undefined, timeLimit: number): CannotTell {
  const awaited = traffic?.exchanges.find(isAwaited);
  const cause = awaited ? `it is still waiting for ${awaited.url}` : 'a script keeps it busy';
  return new CannotTell(`did not finish within ${timeLimit / 1000} s: ${cause} (--timeout gives it longer)`);
}

/** Gives `use` a tab with an empty cache and no cookies but the user's, and closes it afterwards or at the limit. */
export async function inTab<Result>(
  route: Route,
  { browsers, timeLimit, viewport, access }: VisitOptions,
  use: (tab: ConnectedTab) => Promise<Result>,
): Promise<Result> {
  const browser = await browsers.get(route.network);
  let traffic: Traffic | undefined;
  let timer: NodeJS.Timeout | undefined;

  async function run(): Promise<Result> {
    const context = await browser.createBrowserContext({ downloadBehavior: { policy: 'deny' } });
    const session = await browser.target().createCDPSession();
    try {
      const cookies = access?.cookies?.map((cookie) => ({ ...cookie, url: route.url, path: '/' }));
      if (cookies?.length) await session.send('Storage.setCookies', { cookies, browserContextId: context.id });
      const tab = await openTab(context, viewport, { isUnwrapped: route.isUnwrapped, tape: route.tape });
      traffic = await route.connect(session, tab.page);
      return await use({ ...tab, traffic, restartClock: () => timer?.refresh() });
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

/** Opens a page, and when it has finished, has `read` look at it. */
export function visit<Result>(
  route: Route,
  options: VisitOptions,
  read: (finished: Finished) => Promise<Result>,
): Promise<Result> {
  return inTab(route, options, async (tab) => {
    await open(tab.page, route.url);
    tab.restartClock();
    return read(await finish(tab, route, options));
  });
}
