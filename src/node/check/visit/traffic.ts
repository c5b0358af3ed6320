import type { CDPSession, Page, Protocol } from 'puppeteer-core';

export type Paused = Protocol.Fetch.RequestPausedEvent;

export interface Answer {
  status: number;
  headers: Protocol.Fetch.HeaderEntry[];
  /** With any compression undone. */
  body: Buffer;
}

/** One request, and what came of it. */
export interface Exchange {
  method: string;
  url: string;
  payload: string;
  type: Protocol.Network.ResourceType;
  frameId: string;
  /** On the clock of `performance.now()`. */
  start: number;
  /** Undefined for as long as there is neither an answer nor a failure. */
  duration?: number;
  /** The page has stopped waiting for it, so no answer will be seen. */
  isDropped?: boolean;
  answer?: Answer;
  failure?: Protocol.Network.ErrorReason;
}

/** The requests of a visit, from every frame and worker. */
export interface Traffic {
  exchanges: Exchange[];
  /** From now on each request fails at once, and is not listed. */
  seal(): void;
}

export interface Handlers {
  onRequest(exchange: Exchange, paused: Paused): Promise<unknown>;
  onResponse?(exchange: Exchange, paused: Paused): Promise<unknown>;
  onChallenge?(challenge: Protocol.Fetch.AuthRequiredEvent): Promise<unknown>;
}

export const isText = ({ type }: Exchange) => /^(Document|Script|XHR|Fetch|Stylesheet)$/.test(type);
export const isAwaited = ({ duration, isDropped }: Exchange) => duration === undefined && !isDropped;
export const endpointOf = (url: string) => url.replace(/[?#;].*/, '');

/** The address to which an answer sends the browser on, if it does. */
export function redirectOf({ url, answer }: Exchange): string | undefined {
  const location = answer?.headers.find(({ name }) => /^location$/i.test(name))?.value;
  const isRedirect = answer && answer.status >= 300 && answer.status < 400;
  return isRedirect && location && URL.canParse(location, url) ? new URL(location, url).href : undefined;
}

/** `session` is the browser's own, since a page's does not see the requests of frames in other processes. */
export async function intercept(
  session: CDPSession,
  page: Page,
  { onRequest, onResponse, onChallenge }: Handlers,
): Promise<Traffic> {
  const exchanges: Exchange[] = [];
  const byId = new Map<string, Exchange>();
  let isSealed = false;

  function handle(paused: Paused): Promise<unknown> | undefined {
    const { requestId, request, resourceType: type, frameId } = paused;
    if (paused.responseStatusCode || paused.responseErrorReason) return onResponse?.(byId.get(requestId)!, paused);

    const { method, url, postData: payload = '' } = request;
    // The browser asks for the icon at a time of its own choosing.
    const isIcon = type === 'Other' && url.endsWith('/favicon.ico');
    if (isSealed || isIcon) return session.send('Fetch.failRequest', { requestId, errorReason: 'Aborted' });
    const exchange = { method, url, payload, type, frameId, start: performance.now() };
    exchanges.push(exchange);
    byId.set(requestId, exchange);
    return onRequest(exchange, paused);
  }

  // The browser refuses a command for a request that the page has since dropped.
  session.on('Fetch.requestPaused', (paused) => handle(paused)?.catch(() => {}));
  session.on('Fetch.authRequired', (challenge) => onChallenge?.(challenge).catch(() => {}));
  page.on('requestfailed', (request) => {
    const dropped = exchanges.find((exchange) => exchange.url === request.url() && isAwaited(exchange));
    if (dropped && request.failure()?.errorText === 'net::ERR_ABORTED') dropped.isDropped = true;
  });
  await session.send('Fetch.enable', { patterns: [{ urlPattern: 'http*' }], handleAuthRequests: Boolean(onChallenge) });
  return {
    exchanges,
    seal() {
      isSealed = true;
    },
  };
}
