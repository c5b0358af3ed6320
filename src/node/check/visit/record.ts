import type { CDPSession, HTTPResponse, Page, Protocol } from 'puppeteer-core';
import { type Access, isOwnServer, withHeaders } from './access.js';
import { type Exchange, intercept, type Paused, type Traffic } from './traffic.js';
import type { Route } from './visit.js';

const LARGEST_BODY = 30_000_000;

/** A stream has no end to wait for, and a film would hold the page up until all of it had come. */
const isTooLong = ({ name, value }: Protocol.Fetch.HeaderEntry) =>
  /^content-length$/i.test(name)
    ? Number(value) > LARGEST_BODY
    : /^(text\/event-stream|multipart\/x-mixed)/i.test(value);

/** A visit on the real network, which keeps each answer. */
export const recorded = (url: string, access: Access = {}): Route => ({
  url,
  network: 'online',
  connect: (session, page) => record(session, page, url, access),
});

async function record(session: CDPSession, page: Page, pageUrl: string, access: Access): Promise<Traffic> {
  const challenged = new Set<string>();

  function onRequest({ url }: Exchange, { requestId, request }: Paused) {
    const headers = access.headers?.length && isOwnServer(url, pageUrl) ? access.headers : undefined;
    return session.send('Fetch.continueRequest', {
      requestId,
      interceptResponse: true,
      headers: headers && withHeaders(request.headers, headers),
    });
  }

  /** A second challenge means that the password is wrong, and giving it again would never end. */
  function onChallenge({ requestId, request, authChallenge }: Protocol.Fetch.AuthRequiredEvent) {
    const isOwed = authChallenge.source !== 'Proxy' && isOwnServer(request.url, pageUrl) && !challenged.has(requestId);
    challenged.add(requestId);
    return session.send('Fetch.continueWithAuth', {
      requestId,
      authChallengeResponse: isOwed ? { response: 'ProvideCredentials', ...access.login } : { response: 'CancelAuth' },
    });
  }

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

  const traffic = await intercept(session, page, { onRequest, onResponse, onChallenge: access.login && onChallenge });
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
