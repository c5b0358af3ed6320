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
/** In ms: how long before a picture the window is scrolled, so that it has been drawn there. */
const TIME_TO_SCROLL = 400;

interface Scene {
  original: Original;
  silentHost: string;
  times: number[];
  /** For each moment, where the frozen page ends, if that is below the first screen. The first film fills it in. */
  stops: Map<number, number>;
}

/** A screenshot waits for the page to be drawn, which a frozen page never is. So the pictures are a screencast's. */
function film(record: Exchange[], scene: Scene, options: PageOptions): Promise<Still[]> {
  const { original, silentHost, times, stops } = scene;
  const { target, isAlike, tape, document } = original;
  const ownHost = new URL(document.url).host;
  const isSilent = (url: string) => new URL(url).hostname === silentHost && new URL(url).host !== ownHost;
  const route = { ...replayed(target.url, { record, isAlike, isSilent }), tape };

  return inTab(route, { ...options, timeLimit: options.timeLimit + times.at(-1)! }, async ({ page, frames }) => {
    /** A tag far down the page freezes it out of sight, and the top of both pages would look the same. */
    async function scrollToStop(time: number): Promise<void> {
      const end = record === original.exchanges ? await frames.ask('pageEnd') : 0;
      if (end > options.viewport.height) stops.set(time, end);
      const stop = stops.get(time);
      if (stop) await frames.ask('centreOn', stop);
    }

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
      await sleep(start + time - TIME_TO_SCROLL - performance.now());
      // The picture is taken on time, even of a page that is too busy to answer.
      scrollToStop(time).catch(() => {});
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
  const scene: Scene = { original, silentHost, times: MOMENTS.map((moment) => firstTime + moment), stops: new Map() };
  options.onStep?.(`taking pictures with ${silentHost} silent`);
  const before = await film(original.exchanges, scene, options);
  const after = await film(migratedRecord(original, html), scene, options);
  return { silentHost, before, after, isScrolled: scene.stops.size > 0 };
}
