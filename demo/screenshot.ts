// Renews docs/lab.png. Its figures are measured live, so run it on a quiet machine.
import { fileURLToPath } from 'node:url';
import puppeteer from 'puppeteer-core';
import { chromiumOptions } from '../scripts/browsers.js';
import { DEFAULTS } from './settings.js';
import { startDemo } from './start-demo.js';

const WIDTH = 1280;
// The whole picture fits in the window, since resizing that to take it would count as a layout shift in each pane.
const HEIGHT = 1700;
const MARGIN = 16;

const demo = await startDemo();
const browser = await puppeteer.launch({ ...chromiumOptions(), defaultViewport: { width: WIDTH, height: HEIGHT } });
const page = await browser.newPage();
await page.emulateMediaFeatures([{ name: 'prefers-color-scheme', value: 'light' }]);

async function allAdsShown(): Promise<void> {
  const lanes = 3 * DEFAULTS.slots;
  await page.waitForFunction(`document.querySelectorAll('.timeline .lane b').length === ${lanes}`, { polling: 500 });
}

// The first run competes with the browser's own start.
await page.goto(demo.origin);
await allAdsShown();
await page.reload();
await allAdsShown();

const bottom = await page.$eval('latency-lab', (lab) => lab.getBoundingClientRect().bottom);
await page.screenshot({
  path: fileURLToPath(new URL('../docs/lab.png', import.meta.url)),
  captureBeyondViewport: false,
  clip: { x: 0, y: 0, width: WIDTH, height: Math.ceil(bottom) + MARGIN },
});
await Promise.all([browser.close(), demo.close()]);
