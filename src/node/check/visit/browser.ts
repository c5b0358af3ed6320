import type { Browser } from 'puppeteer-core';
import { CannotTell } from './cannot-tell.js';
import { CHROMIUM, CHROMIUM_FLAGS, locate } from './find-program.js';

// No name or address resolves, so not even a socket or a preconnect leaves the browser.
const OFFLINE_FLAGS = ['--host-resolver-rules=MAP * ~NOTFOUND', '--no-proxy-server'];
// Chromium would otherwise visit an https page in place of the http one that was named.
const NO_UPGRADE_FLAG = '--disable-features=HttpsUpgrades,HttpsFirstBalancedModeAutoEnable';
const TIME_TO_START = 30_000;
const TIME_TO_CLOSE = 3000;

export type Network = 'online' | 'offline';

/** One browser for each kind of visit, started when it is first needed. */
export interface Browsers {
  get(network: Network): Promise<Browser>;
  /** Closes both, and removes their profiles. A later `get` starts afresh. */
  close(): Promise<void>;
}

export interface BrowserOptions {
  acceptsAnyCertificate?: boolean;
  /** Once this is aborted, no browser is started. */
  signal?: AbortSignal;
}

export class NoBrowser extends CannotTell {}

async function importPuppeteer() {
  try {
    return await import('puppeteer-core');
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_MODULE_NOT_FOUND') throw error;
    throw new NoBrowser('it takes puppeteer-core to drive the browser: run npm install --save-dev puppeteer-core');
  }
}

function findChromium(): string {
  let path;
  try {
    path = locate(CHROMIUM);
  } catch (error) {
    throw new NoBrowser(`found no browser: ${(error as Error).message}`);
  }
  if (!path) throw new NoBrowser(`found no browser: install Chromium or Chrome, or set ${CHROMIUM.variable}`);
  return path;
}

/** A page that loops for ever can keep the browser from closing. */
async function closeBrowser(browser: Browser): Promise<void> {
  const timer = setTimeout(() => browser.process()?.kill('SIGKILL'), TIME_TO_CLOSE);
  await browser.close().catch(() => {});
  clearTimeout(timer);
}

/** A browser's first paint is slow, which would count against the first page's times. */
async function warmUp(browser: Browser): Promise<void> {
  const page = await browser.newPage();
  await page.setContent('<p>Warming up');
  await page.evaluate('new Promise(requestAnimationFrame)');
  await page.close();
}

export async function findBrowsers({ acceptsAnyCertificate, signal }: BrowserOptions = {}): Promise<Browsers> {
  const executablePath = findChromium();
  const puppeteer = await importPuppeteer();
  const launches = new Map<Network, Promise<Browser>>();
  let closing: Promise<unknown> = Promise.resolve();

  async function launch(network: Network): Promise<Browser> {
    try {
      return await puppeteer.launch({
        executablePath,
        args: [
          ...CHROMIUM_FLAGS,
          NO_UPGRADE_FLAG,
          '--no-startup-window',
          ...(network === 'offline' ? OFFLINE_FLAGS : []),
        ],
        // A reader's browser blocks a pop-up that no click has asked for.
        ignoreDefaultArgs: ['--disable-popup-blocking', 'about:blank'],
        acceptInsecureCerts: acceptsAnyCertificate,
        waitForInitialPage: false,
        timeout: TIME_TO_START,
        // Puppeteer's own handlers end the process before the profile has been removed.
        handleSIGINT: false,
        handleSIGTERM: false,
        handleSIGHUP: false,
      });
    } catch (error) {
      throw new NoBrowser(`the browser at ${executablePath} did not start: ${(error as Error).message.split('\n')[0]}`);
    }
  }

  return {
    async get(network) {
      const running = await launches.get(network);
      if (running?.connected) return running;
      signal?.throwIfAborted();
      const launching = launch(network);
      launches.set(network, launching);
      await warmUp(await launching);
      return launching;
    },

    async close() {
      const closings = [...launches.values()].map((launching) => launching.then(closeBrowser));
      launches.clear();
      closing = Promise.allSettled([closing, ...closings]);
      await closing;
    },
  };
}
