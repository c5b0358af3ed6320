import { type Exchange, redirectOf } from './traffic.js';
import type { Finished } from './visit.js';

/** The other hosts that would freeze the page if they did not answer. */
export interface Blocking {
  /** The parser waits for their scripts. */
  scripts: string[];
  /** Nothing is painted until their stylesheets have come. */
  stylesheets: string[];
}

/** The request for `url` and those that it was redirected to. A script that a policy forbids has none. */
function chainOf(url: string, exchanges: Exchange[]): Exchange[] {
  const chain: Exchange[] = [];
  let next: string | undefined = url;
  while (next) {
    const wanted: string = next.split('#')[0]!;
    const exchange = exchanges.find((candidate) => candidate.url === wanted && !chain.includes(candidate));
    if (exchange) chain.push(exchange);
    next = exchange && redirectOf(exchange);
  }
  return chain;
}

export async function findBlocking({ frames, exchanges, document }: Finished): Promise<Blocking> {
  const ownHost = new URL(document.url).host;
  function otherHosts(urls: string[]): string[] {
    const asked = urls.flatMap((url) => chainOf(url, exchanges)).map(({ url }) => new URL(url));
    return [...new Set(asked.filter(({ host }) => host !== ownHost).map(({ hostname }) => hostname))];
  }

  const { scripts, stylesheets } = await frames.ask('blockers');
  return { scripts: otherHosts(scripts), stylesheets: otherHosts(stylesheets) };
}
