import type { CDPSession, HTTPResponse, Page, Protocol } from 'puppeteer-core';
import { type Exchange, intercept, type Paused, type Traffic } from './traffic.js';

const LARGEST_BODY = 30_000_000;

/** A stream has no end to wait for, and a film would hold the page up until all of it had come. */
const isTooLong = ({ name, value }: Protocol.Fetch.HeaderEntry) =>
  /^content-length$/i.test(name)
    ? Number(value) > LARGEST_BODY
    : /^(text\/event-stream|multipart\/x-mixed)/i.test(value);

/** Lets each request through, and keeps its answer. */
export async function record(session: CDPSession, page: Page): Promise<Traffic> {
  async function readBody({ requestId, responseStatusCode: status = 0, responseHeaders = [] }: Paused) {
    const isRedirect = status >= 300 && status < 400 && responseHeaders.some(({ name }) => /^location$/i.test(name));
    if (isRedirect) return Buffer.alloc(0);
    const { body, base64Encoded } = await session.send('Fetch.getResponseBody', { requestId });
    return Buffer.from(body, base64Encoded ? 'base64' : 'utf8');
  }

  async function onResponse(exchange: Exchange, paused: Paused): Promise<void> {
    const { requestId, responseStatusCode: status, responseHeaders: headers = [] } = paused;
    const body = status && !headers.some(isTooLong) ? await readBody(paused).catch(() => undefined) : undefined;
    if (status && body) exchange.answer = { status, headers, body };
    else exchange.failure = paused.responseErrorReason ?? 'Failed';
    exchange.duration = performance.now() - exchange.start;
    await session.send('Fetch.continueRequest', { requestId });
  }

  const traffic = await intercept(session, page, {
    onRequest: (_, { requestId }) => session.send('Fetch.continueRequest', { requestId, interceptResponse: true }),
    onResponse,
  });
  page.on('response', (response) => addCookies(response, traffic));
  return traffic;
}

/** An intercepted answer comes without its cookies, which tags read. */
function addCookies(response: HTTPResponse, { exchanges }: Traffic): void {
  const cookies = response.headers()['set-cookie']?.split('\n') ?? [];
  const [url] = response.url().split('#');
  const { answer } = exchanges.findLast((exchange) => exchange.url === url && exchange.answer) ?? {};
  answer?.headers.push(...cookies.map((value) => ({ name: 'set-cookie', value })));
}
