import { setTimeout as sleep } from 'node:timers/promises';
import type { CDPSession, Page } from 'puppeteer-core';
import { differingTokens, type Likeness } from './likeness.js';
import { type Answer, endpointOf, type Exchange, intercept, isText, type Traffic } from './traffic.js';
import type { Route } from './visit.js';

const TRANSPORT_HEADERS = /^(content-encoding|content-length|transfer-encoding)$/i;
const SHORTEST_ECHO = 6;

/** The recorded exchange that best stands for `wanted`. Among equals, the first that is not used yet. */
function findRecorded(wanted: Exchange, recorded: Exchange[], used: Set<Exchange>, isAlike: Likeness) {
  const sameMethod = recorded.filter(({ method }) => method === wanted.method);
  const tests: ((other: Exchange) => boolean)[] = [
    ({ url, payload }) => url === wanted.url && payload === wanted.payload,
    ({ url }) => url === wanted.url,
    ({ url }) => isAlike(url, wanted.url),
    // Another query is a difference, which is reported. With an answer, the page goes on and can show any others.
    ({ url, type }) => type === wanted.type && endpointOf(url) === endpointOf(wanted.url),
  ];
  for (const test of tests) {
    const matches = sameMethod.filter(test);
    if (matches.length) return matches.find((match) => !used.has(match)) ?? matches.at(-1);
  }
  return undefined;
}

/** An answer may echo a generated name from its address, as JSONP does. */
function withEchoes(body: Buffer, recordedUrl: string, url: string): Buffer {
  let text = body.toString('latin1');
  for (const [old, current] of differingTokens(recordedUrl, url) ?? []) {
    if (old.length >= SHORTEST_ECHO) text = text.replaceAll(old, current);
  }
  return Buffer.from(text, 'latin1');
}

function answerFor(exchange: Exchange, match: Exchange | undefined, isAlike: Likeness): Answer | undefined {
  if (!match?.answer) return undefined;
  const hasEchoes = isText(exchange) && match.url !== exchange.url && isAlike(match.url, exchange.url);
  return hasEchoes ? { ...match.answer, body: withEchoes(match.answer.body, match.url, exchange.url) } : match.answer;
}

export interface Replay {
  record: Exchange[];
  isAlike: Likeness;
  /** Picks the requests that are never answered, as though their server were dead. */
  isSilent?(url: string): boolean;
}

/** A visit with no network. Each answer comes from the record, after as long as it took then, or else fails. */
export const replayed = (url: string, from: Replay): Route => ({
  url,
  network: 'offline',
  connect: (session, page) => replay(session, page, from),
});

/**
 * A page may drop a request and make it again, as Chromium does for an image button each time it lays one out.
 * How often is a matter of timing, so a request that got no answer never stands in for one that did.
 */
function withoutRetried(record: Exchange[]): Exchange[] {
  const answered = new Set(record.filter(({ answer }) => answer).map(({ url }) => url));
  const isAborted = ({ duration, failure }: Exchange) => duration === undefined || failure === 'Aborted';
  return record.filter((exchange) => !(isAborted(exchange) && answered.has(exchange.url)));
}

function replay(session: CDPSession, page: Page, { record, isAlike, isSilent }: Replay): Promise<Traffic> {
  const usable = withoutRetried(record);
  const used = new Set<Exchange>();

  return intercept(session, page, {
    async onRequest(exchange, { requestId }) {
      if (isSilent?.(exchange.url)) return;
      const match = findRecorded(exchange, usable, used, isAlike);
      if (match) used.add(match);
      const duration = match?.duration ?? 0;
      await sleep(duration, undefined, { ref: false });
      exchange.duration = duration;
      exchange.answer = answerFor(exchange, match, isAlike);
      if (!exchange.answer) {
        exchange.failure = match?.failure ?? 'Failed';
        await session.send('Fetch.failRequest', { requestId, errorReason: exchange.failure });
        return;
      }

      const { status, headers, body } = exchange.answer;
      await session.send('Fetch.fulfillRequest', {
        requestId,
        responseCode: status,
        // Chromium refuses a status that it has no phrase for.
        responsePhrase: 'Replayed',
        responseHeaders: headers.filter(({ name }) => !TRANSPORT_HEADERS.test(name)),
        body: body.toString('base64'),
      });
    },
  });
}
