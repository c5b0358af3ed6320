import { isUnwrapped, type PlannedTag, type SlotPlan } from '../model/plan.js';
import { endpointOf, type Exchange, isText, redirectOf } from '../visit/traffic.js';
import type { Comparison } from './comparison.js';

/** A tag, with the addresses that it is known to use and all the code and markup that it was sent. */
export interface TagTexts {
  plan: SlotPlan;
  tag: PlannedTag;
  urls: Set<string>;
  texts: Set<string>;
}

/** Who has made which request, as far as the page's own text tells. */
export interface Attribution {
  tags: TagTexts[];
  askers: Map<Exchange, TagTexts>;
}

const mentions = ({ texts }: TagTexts, part: string) => [...texts].some((text) => text.includes(part));

/** How strongly a tag's code points to an address that it may have put together. Zero for not at all. */
function claimOn(tag: TagTexts, url: string, pageHost: string): number {
  const { host, pathname, search } = new URL(url);
  const file = endpointOf(pathname).split('/').at(-1)!;
  const namesFile = mentions(tag, file.length > 2 ? file : `${pathname}?`);
  const namesHost = mentions(tag, host) || [...tag.urls].some((known) => known.includes(`//${host}/`));
  const isClaimed = host === pageHost ? namesFile : namesHost;
  if (!isClaimed) return 0;
  const parts = `${pathname}${search}`.split(/[/?&;]/).filter((part) => part.length > 2);
  return 1 + parts.filter((part) => mentions(tag, part)).length;
}

export function attribute({ asIs, inline, plans }: Comparison): Attribution {
  const addresses = [...asIs.addresses, ...inline.addresses];
  const tags = plans.flatMap((plan) =>
    plan.tags.map((tag, index) => {
      const inTree = addresses.filter((address) => address.slot === plan.live.id && address.tag === index);
      const urls = new Set([...inTree, ...(tag.attempt?.scripts ?? [])].map(({ url }) => url));
      return { plan, tag, urls, texts: new Set(tag.unanswered || isUnwrapped(tag) ? [tag.html] : []) };
    }),
  );

  const askers = new Map<Exchange, TagTexts>();
  for (const { exchanges } of [asIs, inline]) {
    const pageFrame = exchanges[0]!.frameId;
    const isPage = ({ type, frameId }: Exchange) => type === 'Document' && frameId === pageFrame;
    const pageHost = new URL(exchanges.findLast(isPage)!.url).host;

    for (const exchange of exchanges.filter((candidate) => !isPage(candidate))) {
      const claims = tags.map((tag) => (tag.urls.has(exchange.url) ? Infinity : claimOn(tag, exchange.url, pageHost)));
      const strongest = Math.max(0, ...claims);
      if (!strongest) continue;
      askers.set(exchange, tags[claims.indexOf(strongest)]!);
      const text = redirectOf(exchange) ?? (isText(exchange) ? exchange.answer?.body.toString('latin1') : undefined);
      for (const tag of tags.filter((_, index) => claims[index] === strongest)) tag.texts.add(text ?? '');
    }
  }
  return { tags, askers };
}
