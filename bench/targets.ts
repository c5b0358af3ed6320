import { type Measure, medianOf, type Results } from './sample.js';
import { THREE_HOPS } from './scenarios.js';

export interface Target {
  name: string;
  about: string;
  measure: Measure;
  /** The name of the case that is judged. */
  subject: string;
  /** The name of the case that it is compared with, or a fixed figure. */
  against?: string | number;
  /** The name of a case whose figure is first taken off both. */
  above?: string;
  /** The limit is on the figure itself, on its ratio to the other, or on how much later it is. */
  limitOn: 'figure' | 'ratio' | 'delay';
  limit: number;
  /** Of the figures, if they are not times in ms. */
  unit?: string;
}

const FRAME = 1000 / 60;

export const TARGETS: Target[] = [
  {
    name: 'look-ahead',
    about: 'the ad of one tag with four scripts, against inline',
    measure: 'lastAd',
    subject: '1x four scripts deferred-slot',
    against: '1x four scripts inline',
    limitOn: 'ratio',
    limit: 1.2,
  },
  {
    name: 'warm',
    about: 'last ad after the load event, on the slow page with plain tags and `warm="fetch"`',
    measure: 'lastAdAfterLoad',
    subject: '1x plain tags deferred-slot warm=fetch',
    limitOn: 'figure',
    limit: 260,
  },
  {
    name: 'warm-load',
    about: 'the slow page\'s load event with `warm="fetch"`, against the default',
    measure: 'load',
    subject: '1x plain tags deferred-slot warm=fetch',
    against: '1x plain tags deferred-slot',
    limitOn: 'delay',
    limit: FRAME,
  },
  {
    name: 'warm-paint',
    about: 'the slow page\'s largest paint with `warm="fetch"`, against the default',
    measure: 'paint',
    subject: '1x plain tags deferred-slot warm=fetch',
    against: '1x plain tags deferred-slot',
    limitOn: 'delay',
    limit: FRAME,
  },
  {
    name: 'now',
    about: 'first ad on the slow page with `when="now"`, against inline',
    measure: 'firstAd',
    subject: '1x hero deferred-slot when=now',
    against: '1x hero inline',
    limitOn: 'ratio',
    limit: 1.15,
  },
  {
    name: 'floor',
    about: 'last ad after the load event on the light page, against three hops',
    measure: 'lastAdAfterLoad',
    subject: '1x healthy deferred-slot',
    against: THREE_HOPS,
    limitOn: 'ratio',
    limit: 1.2,
  },
  {
    name: 'frames',
    about: 'last ad on the light page, against frames',
    measure: 'lastAd',
    subject: '1x healthy deferred-slot',
    against: '1x healthy frames',
    limitOn: 'ratio',
    limit: 1,
  },
  {
    name: 'dead',
    about: 'last ad with one server dead, against all healthy',
    measure: 'lastAd',
    subject: '1x one dead deferred-slot',
    against: '1x healthy deferred-slot',
    limitOn: 'ratio',
    limit: 1.05,
  },
  {
    name: 'paint',
    about: "the light page's largest paint, against no ads",
    measure: 'paint',
    subject: '1x healthy deferred-slot',
    against: '1x healthy no ads',
    limitOn: 'delay',
    limit: FRAME,
  },
  {
    name: 'article',
    about: "the light page's article shown, against no ads",
    measure: 'article',
    subject: '1x healthy deferred-slot',
    against: '1x healthy no ads',
    limitOn: 'delay',
    limit: FRAME,
  },
  {
    name: 'shift',
    about: "the light page's layout shift",
    measure: 'shift',
    subject: '1x healthy deferred-slot',
    limitOn: 'figure',
    limit: 0,
  },
  {
    name: 'many',
    about: 'last of 500 trivial slots after the load event, against postscribe',
    measure: 'lastAdAfterLoad',
    subject: '1x 500 slots deferred-slot',
    against: '1x 500 slots postscribe',
    limitOn: 'ratio',
    limit: 2,
  },
  {
    name: 'task',
    about: "the loader's longest task, with 50 slots and the CPU throttled 4×",
    measure: 'gauged',
    subject: '4x 50 slots deferred-slot',
    limitOn: 'figure',
    limit: 50,
  },
  {
    name: 'cpu',
    about: "the main thread's processor time in the first 6 s above the page with no ads, against postscribe",
    measure: 'gauged',
    subject: '1x cpu deferred-slot',
    against: '1x cpu postscribe',
    above: '1x cpu no ads',
    limitOn: 'ratio',
    limit: 1.5,
  },
  {
    name: 'lookups',
    about: "ns for one of the page's own calls of `getElementById`, against the page with no ads",
    measure: 'gauged',
    subject: '1x lookups deferred-slot',
    against: '1x lookups no ads',
    limitOn: 'ratio',
    limit: 1.2,
  },
  {
    name: 'rest',
    about: 'timer callbacks a second, when all is settled or parked',
    measure: 'gauged',
    subject: '1x rest deferred-slot',
    limitOn: 'figure',
    limit: 0,
    unit: 'a second',
  },
];

export function casesNeededBy({ subject, against, above }: Target): string[] {
  return [subject, against, above].filter((name) => typeof name === 'string');
}

export interface Verdict {
  figure: number;
  baseline?: number;
  /** What the limit is on. */
  result: number;
  isMet: boolean;
}

export function judge({ measure, subject, against, above, limitOn, limit }: Target, results: Results): Verdict {
  const figureOf = (name: string) => medianOf(results, name, measure) - (above ? medianOf(results, above, measure) : 0);
  const figure = figureOf(subject);
  const baseline = typeof against === 'string' ? figureOf(against) : against;
  const result = compare(figure, baseline, limitOn);
  return { figure, baseline, result, isMet: result <= limit };
}

function compare(figure: number, baseline: number | undefined, limitOn: Target['limitOn']): number {
  if (baseline === undefined) return figure;
  // A baseline that never came would let any figure pass.
  if (baseline === Infinity) return Infinity;
  return limitOn === 'ratio' ? figure / baseline : figure - baseline;
}
