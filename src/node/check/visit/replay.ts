import { setTimeout as sleep } from 'node:timers/promises';
import type { CDPSession, Page } from 'puppeteer-core';
import { differingTokens, type Likeness } from './likeness.js';
import { endpointOf, type Exchange, intercept, isText, type Traffic } from './traffic.js';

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

/** Answers each request from the record, after as long as it took then. One that is not in the record fails. */
export function replay(session: CDPSession, page: Page, recorded: Exchange[], isAlike: Likeness): Promise<Traffic> {
  const used = new Set<Exchange>();

  return intercept(session, page, {
    async onRequest(exchange, { requestId }) {
      const match = findRecorded(exchange, recorded, used, isAlike);
      if (match) used.add(match);
      await sleep(match?.duration ?? 0, undefined, { ref: false });
      exchange.duration = performance.now() - exchange.start;
      exchange.answer = match?.answer;
      if (!match?.answer) {
        await session.send('Fetch.failRequest', { requestId, errorReason: match?.failure ?? 'Failed' });
        return;
      }

      const { status, headers, body } = match.answer;
      const hasEchoes = isText(exchange) && match.url !== exchange.url && isAlike(match.url, exchange.url);
      await session.send('Fetch.fulfillRequest', {
        requestId,
        responseCode: status,
        // Chromium refuses a status that it has no phrase for.
        responsePhrase: 'Replayed',
        responseHeaders: headers.filter(({ name }) => !TRANSPORT_HEADERS.test(name)),
        body: (hasEchoes ? withEchoes(body, match.url, exchange.url) : body).toString('base64'),
      });
    },
  });
}
