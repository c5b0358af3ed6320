import type { Shape } from '../network/ad-request.js';
import { adTag, libraryTags } from '../network/tags.js';
import { type Choices, type Settings, SLOW_FACTOR } from '../settings.js';

export interface Ad extends Partial<Choices> {
  name: string;
  width: number;
  height: number;
  timeout: number;
  tag: string;
}

const WIDTH = 300;
const PLACES: [shape: Shape, height: number][] = [
  ['revive', 50],
  ['config', 100],
  ['counter', 250],
  ['gist', 100],
  ['queue', 100],
  ['zones', 250],
  ['revive', 100],
  ['config', 50],
];

/** The article's ads, in order. Each takes the origin at its own index, and its number as its zone. */
export function articleAds(settings: Settings, origins: string[], makeTag = adTag): Ad[] {
  const { slots, latency, jitter, hops, scripts, faults, timeout, when, warm } = settings;
  return PLACES.slice(0, slots).map(([shape, height], index) => {
    const zone = String(index + 1);
    const origin = origins[index % origins.length]!;
    const fault = faults[index] ?? 'none';
    const trouble = fault === 'slow' ? { latency: latency * SLOW_FACTOR } : { fail: fault };
    const request = { zone, size: `${WIDTH}x${height}`, latency, jitter, hops, ...trouble };
    const tag = libraryTags(scripts - 1, origin, request) + makeTag(shape, origin, request);
    return { name: `slot-${zone}`, width: WIDTH, height, timeout, when, warm, tag };
  });
}
