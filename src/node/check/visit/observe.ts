import type { Page } from 'puppeteer-core';
import type { TagId } from '../in-page/locate.js';
import type { Survey, SurveyOptions } from '../in-page/survey.js';
import type { Frames } from './frames.js';
import type { Exchange } from './traffic.js';
import type { Finished } from './visit.js';

const TALLEST_SCREENSHOT = 12_000;

/** Milliseconds from the start of the navigation. */
export interface Times {
  firstPaint: number | null;
  firstAd: number | null;
}

export interface Screenshot {
  /** A JPEG in base 64. */
  data: string;
  width: number;
  height: number;
}

/** All that is compared of one visit. */
export interface Observation extends Survey {
  exchanges: Exchange[];
  errors: string[];
  warnings: string[];
  times: Times;
  screenshot?: Screenshot;
}

/** Puts what is in an isolated slot's frame in the frame's place, as the tag would stand inline. */
async function openIsolation(frames: Frames, survey: Survey, owner: TagId): Promise<void> {
  const index = survey.items.findIndex((item) => item.owner?.slot === owner.slot && item.name === 'iframe');
  const inside = await frames.askIsolated(owner.slot, 'survey', { setAside: [], slots: {}, owner });
  if (index < 0 || !inside) return;
  const { items, addresses } = inside;
  const { x = 0, y = 0 } = survey.items[index]!.paint?.box ?? {};
  for (const { paint } of items) {
    if (paint) paint.box = { ...paint.box, x: paint.box.x + x, y: paint.box.y + y };
  }
  survey.items.splice(index, 1, ...items);
  survey.addresses.push(...addresses);
}

async function takeScreenshot(page: Page, { width, height: pageHeight }: Survey): Promise<Screenshot> {
  const height = Math.min(pageHeight, TALLEST_SCREENSHOT);
  const clip = { x: 0, y: 0, width, height };
  return { data: await page.screenshot({ clip, type: 'jpeg', quality: 75, encoding: 'base64' }), width, height };
}

export async function observe(
  { page, frames, exchanges, errors, warnings }: Finished,
  options: SurveyOptions,
  { wantsScreenshots }: { wantsScreenshots?: boolean },
): Promise<Observation> {
  const survey = await frames.ask('survey', options);
  for (const [slot, { shownTag, isIsolated }] of Object.entries(options.slots)) {
    if (isIsolated) await openIsolation(frames, survey, { slot: Number(slot), tag: shownTag });
  }
  const { firstPaint, firstAd } = await frames.ask('facts');
  const rounded = (time?: number) => (time === undefined ? null : Math.round(time));
  return {
    ...survey,
    exchanges,
    errors: [...errors],
    warnings: [...warnings],
    times: { firstPaint: rounded(firstPaint), firstAd: rounded(firstAd) },
    screenshot: wantsScreenshots ? await takeScreenshot(page, survey) : undefined,
  };
}
