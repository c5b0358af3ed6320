import type { Figures } from './probe.js';
import { median } from './statistics.js';

/** What one visit gave. Times are in ms from the navigation, and Infinity where the thing never happened. */
export interface Sample {
  article: number;
  paint: number;
  load: number;
  shift: number;
  blocking: number;
  firstAd: number;
  /** The last of the ads that can come. */
  lastAd: number;
  lastAdAfterLoad: number;
  /** What the page's gauge read, if it has one. */
  gauged: number;
}

export type Measure = keyof Sample;

/** Each case's samples, by its name. */
export type Results = Map<string, Sample[]>;

export function toSample(figures: Figures, expectedAds: number, gauged = Infinity): Sample {
  const adTimes = Object.values(figures.ads);
  const allCame = expectedAds > 0 && adTimes.length >= expectedAds;
  const lastAd = allCame ? Math.max(...adTimes) : Infinity;
  return {
    article: figures.articleShown ?? Infinity,
    paint: figures.largestPaint ?? Infinity,
    load: figures.load ?? Infinity,
    shift: figures.layoutShift,
    blocking: figures.blockingTime,
    firstAd: Math.min(...adTimes),
    lastAd,
    lastAdAfterLoad: figures.load === undefined ? Infinity : lastAd - figures.load,
    gauged,
  };
}

export const valuesOf = (results: Results, caseName: string, measure: Measure) =>
  results.get(caseName)!.map((sample) => sample[measure]);

export const medianOf = (results: Results, caseName: string, measure: Measure) =>
  median(valuesOf(results, caseName, measure));
