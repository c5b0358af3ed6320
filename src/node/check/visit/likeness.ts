import { type Exchange, isText } from './traffic.js';

/** Whether two texts differ in nothing but values that the browser made up. */
export type Likeness = (one: string, other: string) => boolean;

const TOKEN = /([\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}|%[\da-f]{2}|[a-z\d]+)/i;
const RUNS = /[a-z]+|\d+/gi;
const SHORTEST_MADE_UP = 5;
const LARGEST_COUNTER_STEP = 100;
const TIMESTAMP_DIGITS = 10;

/** The pairs of words and numbers in which two texts differ, or undefined when they differ in shape too. */
export function differingTokens(one: string, other: string): [string, string][] | undefined {
  const ones = one.split(TOKEN);
  const others = other.split(TOKEN);
  const isSameShape = ones.length === others.length && ones.every((part, at) => at % 2 || part === others[at]);
  if (!isSameShape) return undefined;
  return ones.map((part, at): [string, string] => [part, others[at]!]).filter(([a, b]) => a !== b);
}

/**
 * Random numbers and times are replayed, but not those of a worker, nor where callbacks come in another order.
 * So a value counts as made up when no server has sent it, whereas a zone's or a creative's id always was sent.
 */
export function likenessGiven(servedTexts: string[]): Likeness {
  let served: Set<string> | undefined;

  function isServed(run: string): boolean {
    served ??= new Set(servedTexts.flatMap((text) => text.match(RUNS) ?? []));
    return served.has(run);
  }

  function isMadeUp(token: string): boolean {
    const runs = token.match(RUNS) ?? [];
    return runs.length > 3 ? !servedTexts.some((text) => text.includes(token)) : !runs.every(isServed);
  }

  function differByChance([one, other]: [string, string]): boolean {
    if (Math.min(one.length, other.length) < SHORTEST_MADE_UP || !/\d/.test(one + other)) return false;
    if (/undefined|null|NaN/.test(one + other)) return false;
    const isCounter = one.length < TIMESTAMP_DIGITS && Math.abs(Number(one) - Number(other)) < LARGEST_COUNTER_STEP;
    return !isCounter && (isMadeUp(one) || isMadeUp(other));
  }

  return (one, other) => one === other || (differingTokens(one, other)?.every(differByChance) ?? false);
}

export const likenessIn = (exchanges: Exchange[]) =>
  likenessGiven(exchanges.filter(isText).map(({ answer }) => answer?.body.toString('latin1') ?? ''));
