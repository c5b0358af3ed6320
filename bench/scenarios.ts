import { type Ad, articleAds } from '../demo/article/article-ads.js';
import { adTag, plainTag } from '../demo/network/tags.js';
import { DEFAULTS, type Settings } from '../demo/settings.js';
import { cpuTime, type Gauge, longestTask, lookupTime, timerRate } from './gauges.js';
import { BARE_LAYOUTS, type Layout, PHONE_LAYOUTS, USUAL_LAYOUTS, WITH_WAITING_SLOTS } from './layouts.js';
import { heavyTag, pictureAddress } from './phone/heavy-files.js';

/** A page and its ads. */
export interface Scenario {
  title: string;
  ads(origins: string[]): Ad[];
  layouts: Record<string, Layout>;
  headTag?(origins: string[]): string;
  heroDelay?: number;
  pictures?: string[];
  /** Whether one ad can never come. */
  hasDeadServer?: boolean;
  /** The screen is small, and everything comes through one thin line. */
  isOnPhone?: boolean;
  gauge?: Gauge;
}

const HERO_DELAY = 1500;
const HEALTHY: Settings = { ...DEFAULTS, slots: 8, hops: 3, latency: 100, jitter: 0, timeout: 5000 };

/** The least time in which an ad can come on the healthy network. */
export const THREE_HOPS = HEALTHY.hops * HEALTHY.latency;

const mixedAds = (changes: Partial<Settings>) => (origins: string[]) => articleAds({ ...HEALTHY, ...changes }, origins);

const plainAds = (changes: Partial<Settings>) => (origins: string[]) =>
  articleAds({ ...HEALTHY, ...changes }, origins, (_shape, origin, request = {}) => plainTag(origin, request));

/** Each tag sets the same global, and its script reads that in its last hop. */
const zonesOfOneNetwork = (origins: string[]) =>
  articleAds({ ...HEALTHY, slots: 6 }, origins.slice(0, 1), (_shape, origin, request) =>
    adTag('config', origin, request),
  );

const heavyAds = (origins: string[]) =>
  mixedAds({ slots: 6 })(origins).map((ad, index) => ({ ...ad, tag: heavyTag(origins[index]!, ad.name, ad.height) }));

const PICTURE_WEIGHTS = [120_000, 60_000, 60_000, 60_000];

function manyAds(count: number, tagFor: (index: number) => string): Ad[] {
  return Array.from({ length: count }, (_, index) => ({
    name: `slot-${index}`,
    width: 300,
    height: 100,
    timeout: 30_000,
    tag: tagFor(index),
  }));
}

function oneHopTag(index: number, origins: string[]): string {
  const shape = index % 2 ? 'config' : 'revive';
  return adTag(shape, origins[index % origins.length]!, { zone: `${index}`, size: '300x100', latency: 100 });
}

const trivialTag = (index: number) => `<script>document.write('<b data-mock-ad="${index}">ad ${index}</b>')</script>`;

export const SCENARIOS: Record<string, Scenario> = {
  healthy: {
    title: 'A light page, with 8 ads of 3 hops at 100 ms',
    ads: mixedAds({}),
    layouts: USUAL_LAYOUTS,
  },
  hero: {
    title: `A slow page, whose hero image takes ${HERO_DELAY} ms, with 6 ads of 3 hops at 100 ms`,
    ads: mixedAds({ slots: 6 }),
    layouts: USUAL_LAYOUTS,
    heroDelay: HERO_DELAY,
  },
  'plain tags': {
    title: 'The slow page, where each of the 6 tags is a plain `<script src>`',
    ads: plainAds({ slots: 6 }),
    layouts: USUAL_LAYOUTS,
    heroDelay: HERO_DELAY,
  },
  phone: {
    title: 'A phone on a thin line, with 4 pictures and 6 heavy ads',
    ads: heavyAds,
    layouts: PHONE_LAYOUTS,
    pictures: PICTURE_WEIGHTS.map((weight, index) => pictureAddress(weight, `picture-${index}`)),
    isOnPhone: true,
  },
  zones: {
    title: 'The light page, with 6 zones of one network',
    ads: zonesOfOneNetwork,
    layouts: USUAL_LAYOUTS,
  },
  'four scripts': {
    title: 'The light page, with one tag of four scripts at 400 ms',
    ads: plainAds({ slots: 1, scripts: 4, hops: 1, latency: 400 }),
    layouts: USUAL_LAYOUTS,
  },
  slow: {
    title: 'The light page, with 8 ads of 3 hops at 300 ms',
    ads: mixedAds({ latency: 300 }),
    layouts: USUAL_LAYOUTS,
  },
  'one dead': {
    title: 'The light page, where the second of the 8 servers never answers, and also has a tag in the head',
    ads: mixedAds({ faults: ['none', 'silence'] }),
    headTag: (origins) => adTag('gist', origins[1]!, { zone: 'head', fail: 'silence' }),
    layouts: USUAL_LAYOUTS,
    hasDeadServer: true,
  },
  '500 slots': {
    title: '500 slots that each write a word',
    ads: () => manyAds(500, trivialTag),
    layouts: BARE_LAYOUTS,
  },
  '50 slots': {
    title: '50 slots of one hop at 100 ms',
    ads: (origins) => manyAds(50, (index) => oneHopTag(index, origins)),
    layouts: { 'deferred-slot': USUAL_LAYOUTS['deferred-slot']! },
    gauge: longestTask,
  },
  cpu: { title: 'The light page', ads: mixedAds({}), layouts: USUAL_LAYOUTS, gauge: cpuTime },
  lookups: { title: 'The light page', ads: mixedAds({}), layouts: USUAL_LAYOUTS, gauge: lookupTime },
  rest: {
    title: 'The light page, with three more slots that wait for the reader',
    ads: mixedAds({}),
    layouts: { 'deferred-slot': WITH_WAITING_SLOTS },
    gauge: timerRate,
  },
};
