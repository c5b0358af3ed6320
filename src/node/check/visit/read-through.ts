import { setTimeout as sleep } from 'node:timers/promises';
import type { Tab } from './tab.js';
import { isAwaited, type Traffic } from './traffic.js';

export const POLL_INTERVAL = 50;
const QUIET_POLLS = 6;
const MOST_SCREENS = 30;
/** An ad counts as seen after a second in view. */
const LOOK_TIME = 1400;

export interface Patience {
  /** How long one request is waited for, and a page that never goes quiet. */
  requests: number;
  timers: number;
}

const isFetching = ({ exchanges }: Traffic, knownCount: number, patience: number) =>
  exchanges.length !== knownCount ||
  exchanges.some((exchange) => isAwaited(exchange) && performance.now() - exchange.start < patience);

/** For a page whose timers have been stopped: the last tick's requests may not have reached the browser yet. */
export async function requestsAnswered({ frames }: Tab, traffic: Traffic, patience: number): Promise<void> {
  const start = performance.now();
  let requestCount;
  do {
    requestCount = traffic.exchanges.length;
    await frames.ask('scrollTo', 0);
    await sleep(2 * POLL_INTERVAL);
  } while (isFetching(traffic, requestCount, patience) && performance.now() - start < patience);
}

/** Resolves when no request, timer or slot is under way. One that never ends is waited for only so long. */
async function quiet({ frames }: Tab, traffic: Traffic, patience: Patience): Promise<void> {
  const start = performance.now();
  let quietPolls = 0;
  let requestCount = -1;
  while (quietPolls < QUIET_POLLS) {
    await sleep(POLL_INTERVAL);
    const hasOpenSlot = await frames.ask('attendToSlots');
    const awaitsTimers = (await frames.askAll('awaitsTimers')).includes(true);
    const hasRequests = isFetching(traffic, requestCount, patience.requests);
    requestCount = traffic.exchanges.length;

    const waited = performance.now() - start;
    const isBusy =
      (hasOpenSlot && hasRequests) ||
      ((hasOpenSlot || hasRequests) && waited < patience.requests) ||
      (awaitsTimers && waited < patience.timers);
    quietPolls = isBusy ? 0 : quietPolls + 1;
  }
}

/** Stays on each ad for long enough that it sends its viewability beacon in both visits, and not in one by chance. */
async function lookAtAds({ page, frames }: Tab, patience: Patience): Promise<void> {
  const { height } = page.viewport()!;
  const stops: number[] = [];
  for (const { top, bottom } of (await frames.ask('adSpans')).sort((a, b) => a.top - b.top)) {
    if (bottom > (stops.at(-1) ?? -Infinity) + height) stops.push(top);
  }
  for (const stop of stops) {
    await frames.ask('scrollTo', stop);
    await sleep(Math.min(LOOK_TIME, patience.requests / stops.length));
  }
}

/** Does what a patient reader would: lets the page settle, scrolls to its end, looks at the ads, and comes back. */
export async function readThrough(tab: Tab, traffic: Traffic, patience: Patience): Promise<void> {
  const { page, frames } = tab;
  await quiet(tab, traffic, patience);

  const end = await frames.ask('scrollTo', 0);
  if (end <= 0) return;
  const step = Math.max(page.viewport()!.height, end / MOST_SCREENS);
  for (let top = step; top < end + step; top += step) {
    await frames.ask('scrollTo', top);
    await sleep(POLL_INTERVAL);
  }
  await lookAtAds(tab, patience);
  await frames.ask('scrollTo', 0);
  await quiet(tab, traffic, patience);
}
