import type { Finding } from '../model/result.js';
import type { Likeness } from '../visit/likeness.js';
import { endpointOf, type Exchange } from '../visit/traffic.js';
import { type Comparison, marksOf, numberOf, shorten } from './comparison.js';
import { orderCure } from './cures.js';
import type { Attribution, TagTexts } from './tag-texts.js';

const LONGEST_ADDRESS = 160;

/** How often a file is requested depends on the cache. Only calls and beacons are compared by their number. */
const isCounted = ({ type }: Exchange) => /^(XHR|Fetch|Ping)$/.test(type);

/** The requests in `these` that have no counterpart in `those`. */
function unmatched(these: Exchange[], those: Exchange[], isAlike: Likeness): Exchange[] {
  const left = new Set(those);
  const matching = (one: Exchange, test: Likeness) => (other: Exchange) =>
    one.method === other.method && test(one.url, other.url);
  const isEqual: Likeness = (one, other) => one === other;

  function takeMatch(one: Exchange, test: Likeness): boolean {
    const match = [...left].find(matching(one, test));
    return match ? left.delete(match) : false;
  }

  return these
    .filter((one) => !takeMatch(one, isEqual))
    .filter((one) => !takeMatch(one, isAlike))
    .filter((one) => isCounted(one) || !those.some(matching(one, isEqual)));
}

function describeChange(asked: string, wanted: string): string {
  const [askedParts, wantedParts] = [asked.split(/[?&;]/), wanted.split(/[?&;]/)];
  const onlyIn = (parts: string[], others: string[]) => {
    const own = parts.filter((part) => !others.includes(part));
    return own.length ? `\`${shorten(own.join('&'))}\`` : 'nothing there';
  };
  const change = `${onlyIn(askedParts, wantedParts)}, and inline with ${onlyIn(wantedParts, askedParts)}`;
  return `asks ${shorten(endpointOf(asked), LONGEST_ADDRESS)} with ${change}`;
}

function problemOf([missing, ...more]: Exchange[], extras: Exchange[]): string {
  if (!missing)
    return `asks for ${shorten(extras[0]!.url, LONGEST_ADDRESS)}, which inline it does not, or not as often`;
  const changed = extras.find(({ url }) => endpointOf(url) === endpointOf(missing.url));
  if (changed) return describeChange(changed.url, missing.url);
  const others = more.length ? `, nor for ${more.length} more` : '';
  return `never asks for ${shorten(missing.url, LONGEST_ADDRESS)}, as it does inline${others}`;
}

/** The page's own requests are not compared: its analytics rightly tell of another load time. */
export function compareRequests(comparison: Comparison, attribution: Attribution): Finding[] {
  const { asIs, inline, isAlike } = comparison;
  const allMissing = unmatched(inline.exchanges, asIs.exchanges, isAlike);
  const allExtra = unmatched(asIs.exchanges, inline.exchanges, isAlike);

  function findingFor(asker: TagTexts): Finding[] {
    const { plan, tag } = asker;
    const isOwn = (exchange: Exchange) => attribution.askers.get(exchange) === asker;
    // An abandoned tag rightly sends no more beacons, but a script or a frame that it never loaded could have been an ad.
    const isOwed = ({ type, url }: Exchange) =>
      tag.isKept || asker.urls.has(url) || /^(Script|Document|XHR|Fetch)$/.test(type);
    const missing = allMissing.filter(isOwn).filter(isOwed);
    const changed = (extra: Exchange) => missing.some(({ url }) => endpointOf(url) === endpointOf(extra.url));
    const extras = allExtra.filter((extra) => changed(extra) || (isOwn(extra) && tag.isKept));
    if (tag.unanswered || !(missing.length || extras.length)) return [];
    return [
      {
        kind: 'request',
        slot: numberOf(comparison, plan),
        problem: `${plan.label} ${problemOf(missing, extras)}`,
        cure: orderCure(comparison, plan, tag),
        marks: marksOf(comparison, plan),
      },
    ];
  }

  return attribution.tags.flatMap(findingFor);
}
