import type { SlotPlan } from './model/plan.js';
import type { Observation } from './visit/observe.js';
import { type Exchange, isText } from './visit/traffic.js';

const wordsOf = (text: string) => new Set(text.match(/[a-z\d]+/gi));

/** For each slot, the words in what it has drawn and in the addresses that it has used. */
function wordsInSlots({ items, addresses }: Observation, plans: SlotPlan[]): Set<string>[] {
  return plans.map(({ live }) => {
    const drawn = items
      .filter(({ owner }) => owner?.slot === live.id)
      .flatMap(({ text = '', attributes }) => [text, ...Object.values(attributes)]);
    const used = [
      ...addresses.filter(({ slot }) => slot === live.id),
      ...live.attempts.flatMap(({ scripts }) => scripts),
    ];
    return wordsOf([...drawn, ...used.map(({ url }) => url)].join(' '));
  });
}

/** The slots that have loaded `url` as a script, by index, in the order in which they came to it. */
function askersOf(url: string, plans: SlotPlan[]): number[] {
  return plans
    .flatMap(({ live }, index) =>
      live.attempts.flatMap(({ scripts }) => scripts.map((script) => ({ ...script, index }))),
    )
    .filter((script) => script.url === url)
    .sort((a, b) => a.start - b.start)
    .map(({ index }) => index);
}

/**
 * Which slot has got each of several answers for one address: the one that shows the words which only that answer has.
 * Failing that it goes by time, which is a guess, since the loader fetches ahead.
 */
function receiversOf(group: Exchange[], slotWords: Set<string>[], plans: SlotPlan[]): Map<Exchange, number> {
  const bodies = group.map(({ answer }) => wordsOf(answer?.body.toString('latin1') ?? ''));
  const askers = askersOf(group[0]!.url, plans);
  const isCandidate = (slot: number) => group[0]!.type !== 'Script' || askers.includes(slot);
  const receivers = new Map<Exchange, number>();

  for (const [index, body] of bodies.entries()) {
    const own = [...body].filter((word) => bodies.every((other) => other === body || !other.has(word)));
    const scores = slotWords.map((words, slot) =>
      isCandidate(slot) ? own.filter((word) => words.has(word)).length : 0,
    );
    const slot = scores.indexOf(Math.max(1, ...scores));
    if (slot < 0) continue;
    receivers.set(group[index]!, slot);
    if (askers.includes(slot)) askers.splice(askers.indexOf(slot), 1);
  }
  const unplaced = group.filter((exchange) => !receivers.has(exchange));
  if (unplaced.length === askers.length) unplaced.forEach((exchange, index) => receivers.set(exchange, askers[index]!));
  return receivers;
}

/**
 * Two slots may ask for one address and get different ads. Inline they ask in the order of the page, so the answers
 * are put in that order.
 */
export function inPageOrder(observation: Observation, plans: SlotPlan[]): Exchange[] {
  const { exchanges } = observation;
  const ordered = [...exchanges];
  const slotWords = wordsInSlots(observation, plans);
  const texts = exchanges.filter((exchange) => isText(exchange) && exchange.type !== 'Document');

  for (const url of new Set(texts.map((exchange) => exchange.url))) {
    const group = texts.filter((exchange) => exchange.url === url);
    if (group.length < 2) continue;
    const receivers = receiversOf(group, slotWords, plans);
    const placed = group.filter((exchange) => receivers.has(exchange));
    const bySlot = placed.toSorted((a, b) => receivers.get(a)! - receivers.get(b)!);
    for (const [rank, exchange] of placed.entries()) ordered[exchanges.indexOf(exchange)] = bySlot[rank]!;
  }
  return ordered;
}
