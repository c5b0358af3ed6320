import { setTimeout as sleep } from 'node:timers/promises';
import type { PageOptions } from '../check/run/run.js';
import { replayed } from '../check/visit/replay.js';
import type { Exchange } from '../check/visit/traffic.js';
import { inTab } from '../check/visit/visit.js';
import type { Films, Still } from './model/result.js';
import type { Original } from './original.js';
import { migratedRecord } from './staging.js';

/** In ms after the first picture. */
const MOMENTS = [0, 1000, 3000];
const WIDEST_PICTURE = 800;

interface Scene {
  original: Original;
  silentHost: string;
  times: number[];
}

/** A screenshot waits for the page to be drawn, which a frozen page never is. So the pictures are a screencast's. */
function film(record: Exchange[], { original, silentHost, times }: Scene, options: PageOptions): Promise<Still[]> {
  const { target, isAlike, tape, document } = original;
  const ownHost = new URL(document.url).host;
  const isSilent = (url: string) => new URL(url).hostname === silentHost && new URL(url).host !== ownHost;
  const route = { ...replayed(target.url, { record, isAlike, isSilent }), tape };

  return inTab(route, { ...options, timeLimit: options.timeLimit + times.at(-1)! }, async ({ page }) => {
    const now: Omit<Still, 'time'> = { isParsed: false };
    const session = await page.createCDPSession();
    session.on('Page.screencastFrame', ({ data, sessionId }) => {
      now.picture = { data, ...options.viewport };
      session.send('Page.screencastFrameAck', { sessionId }).catch(() => {});
    });
    await session.send('Page.startScreencast', { format: 'jpeg', quality: 70, maxWidth: WIDEST_PICTURE });

    const start = performance.now();
    page.goto(target.url, { timeout: 0, waitUntil: 'domcontentloaded' }).then(
      () => Object.assign(now, { isParsed: true }),
      // The tab of a frozen page is closed while this still waits.
      () => {},
    );
    const stills = [];
    for (const time of times) {
      await sleep(start + time - performance.now());
      stills.push({ ...now, time });
    }
    return stills;
  });
}

/** Films both pages from the record. `firstPaint` is when the page shows something while every host answers. */
export async function filmBoth(
  original: Original,
  { html, silentHost, firstPaint }: { html: string; silentHost: string; firstPaint: number },
  options: PageOptions,
): Promise<Films> {
  const firstTime = Math.ceil((firstPaint + 500) / 1000) * 1000;
  const scene = { original, silentHost, times: MOMENTS.map((moment) => firstTime + moment) };
  options.onStep?.(`taking pictures with ${silentHost} silent`);
  const before = await film(original.exchanges, scene, options);
  const after = await film(migratedRecord(original, html), scene, options);
  return { silentHost, before, after };
}
