import { type Ad, articleAds } from '../demo/article/article-ads.js';
import { type Layout, LAYOUTS } from '../demo/article/layouts.js';
import { adTag, plainTag } from '../demo/network/tags.js';
import { DEFAULTS, type Settings } from '../demo/settings.js';
import { BARE_LAYOUTS, EVERY_LAYOUT } from './layouts.js';

/** A page and its ads. */
export interface Scenario {
  title: string;
  ads(origins: string[]): Ad[];
  layouts: Record<string, Layout>;
  heroDelay?: number;
  /** Whether one ad can never come. */
  hasDeadServer?: boolean;
  /** Whether the visit is traced, for the loader's longest task. */
  traced?: boolean;
}

const HERO_DELAY = 1500;
const HEALTHY: Settings = { ...DEFAULTS, slots: 8, hops: 3, latency: 100, jitter: 0, timeout: 5000 };

/** The least time in which an ad can come on the healthy network. */
export const THREE_HOPS = HEALTHY.hops * HEALTHY.latency;

const mixedAds = (changes: Partial<Settings>) => (origins: string[]) => articleAds({ ...HEALTHY, ...changes }, origins);

const plainAds = (changes: Partial<Settings>) => (origins: string[]) =>
  articleAds({ ...HEALTHY, ...changes }, origins, (_shape, origin, request = {}) => plainTag(origin, request));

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
    layouts: EVERY_LAYOUT,
  },
  hero: {
    title: `A slow page, whose hero image takes ${HERO_DELAY} ms, with 6 ads of 3 hops at 100 ms`,
    ads: mixedAds({ slots: 6 }),
    layouts: EVERY_LAYOUT,
    heroDelay: HERO_DELAY,
  },
  'plain tags': {
    title: 'The slow page, where each of the 6 tags is a plain `<script src>`',
    ads: plainAds({ slots: 6 }),
    layouts: EVERY_LAYOUT,
    heroDelay: HERO_DELAY,
  },
  'four scripts': {
    title: 'The light page, with one tag of four scripts at 400 ms',
    ads: plainAds({ slots: 1, scripts: 4, hops: 1, latency: 400 }),
    layouts: EVERY_LAYOUT,
  },
  slow: {
    title: 'The light page, with 8 ads of 3 hops at 300 ms',
    ads: mixedAds({ latency: 300 }),
    layouts: EVERY_LAYOUT,
  },
  'one dead': {
    title: 'The light page, where the second of the 8 servers never answers',
    ads: mixedAds({ faults: ['none', 'silence'] }),
    layouts: EVERY_LAYOUT,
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
    layouts: { 'deferred-slot': LAYOUTS['deferred-slot'] },
    traced: true,
  },
};
