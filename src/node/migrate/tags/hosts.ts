// Tells from a script's address whose it is.
import { getDomain } from 'tldts';
import type { Page } from '../source/page.js';
import * as known from './known-scripts.js';
import { withoutQuery } from './names.js';
import type { HostRules, Party, Reason, Script } from './script.js';
import { hostOf } from './written-markup.js';

const FEWEST_OWN_LINKS = 10;

const isOn = (host: string | undefined, domains: string[] = []) =>
  domains.some((domain) => host === domain || host?.endsWith(`.${domain}`));
/** The name that was registered, such as `example.co.uk`. Each customer of a shared host has its own. */
export const domainOf = (host = '') => getDomain(host, { allowPrivateDomains: true }) ?? host;
/** `s1.example.net` and `s2.example.net` serve the same files. */
const withoutShard = (host = '') => host.replace(/\d+(?=\..*\.\D+$)/g, '');

/** Who runs a host, if that can be a publisher or the platform that it publishes on. */
function publisherOf(host: string | undefined): string | undefined {
  const entity = known.entityOf(host);
  if (!entity) return domainOf(host);
  return /^(content|hosting)$/.test(entity.category) ? entity.name : undefined;
}

/** A page that does not state its address still links mostly to its own site. */
function mostLinked({ anchors }: Page): string[] {
  const hosts = anchors.flatMap((url) => hostOf(url) ?? []);
  const counts = new Map<string, number>();
  for (const domain of hosts.map(domainOf)) counts.set(domain, (counts.get(domain) ?? 0) + 1);
  return [...counts.keys()].filter((domain) => counts.get(domain)! >= Math.max(FEWEST_OWN_LINKS, hosts.length / 2));
}

export class Hosts {
  readonly #ownDomains: string[];
  /** The hosts of its style sheets, icons and theme. A page waits for its styles anyway, so a slot would win nothing. */
  readonly #assetHosts: string[];
  /** Who serves its icon, its picture and its theme. A widget may bring a style sheet, but none of these. */
  readonly #publishers: string[];

  constructor(
    page: Page,
    private readonly rules: HostRules,
  ) {
    const linked = (kind: RegExp) =>
      page.links
        .filter((link) => kind.test(link.get('rel') ?? link.get('property') ?? link.get('element')!))
        .flatMap((link) => hostOf(link.get('href') ?? link.get('content')) ?? []);
    this.#ownDomains = [...linked(/^(base|canonical|og:url)$/i).map(domainOf), ...mostLinked(page)];
    const themeHosts = page.scripts
      .map(({ attributes }) => attributes.get('src') ?? '')
      .filter((url) => known.SITE_PATH.test(url) || known.JQUERY_FILE.test(url))
      .flatMap((url) => hostOf(url) ?? []);
    this.#assetHosts = [...new Set([...linked(/^stylesheet$|icon/i), ...themeHosts].map(withoutShard))];
    this.#publishers = [
      ...new Set([...linked(/icon|^og:image$/i), ...themeHosts].flatMap((host) => publisherOf(host) ?? [])),
    ];
  }

  /**
   * A script whose address is worked out at run time is taken for a third party's.
   * What is written, and not linked by `src`, may be an ad even on one of the publisher's other hosts.
   */
  partyOf(url: string | undefined, { isLinked = false } = {}): Party {
    if (url === undefined) return 'third party';
    const host = hostOf(url);
    const { name = '', category } = known.entityOf(host) ?? {};
    const isAskedFor = isOn(host, this.rules.include) || isOn(host, this.rules.trust);
    if (host && !isAskedFor && this.#ownDomains.includes(domainOf(host))) return 'own';
    const isConsent =
      category === 'consent-provider' || isOn(host, known.CONSENT_HOSTS) || known.CONSENT_PATH.test(withoutQuery(url));
    const isExperiment = known.EXPERIMENT_VENDOR.test(name) || known.EXPERIMENT_URL.test(withoutQuery(url));
    if (isConsent || isExperiment || known.FONT_URL.test(withoutQuery(url))) return 'runs-first';
    // A tag manager's first file may be called `Bootstrap.js`.
    if (known.LIBRARY_PATH.test(url) && category !== 'tag-manager') return 'library';
    if ((category === 'cdn' || isOn(host, known.LIBRARY_HOSTS)) && !isOn(host, this.rules.include)) return 'library';
    const isSites =
      known.SITE_PATH.test(withoutQuery(url)) ||
      this.#assetHosts.includes(withoutShard(host)) ||
      (isLinked && this.#publishers.includes(publisherOf(host)!) && !known.TAG_URL.test(url)) ||
      this.#bearsOwnName(host);
    return !host || (isSites && !isAskedFor) ? 'own' : 'third party';
  }

  /** As `examplecdn.net` and `example.co.uk` do on `example.com`. */
  #bearsOwnName(host: string | undefined): boolean {
    const names = this.#ownDomains.map((domain) => domain.split('.', 1)[0]!.replaceAll('-', ''));
    return (
      !known.entityOf(host) &&
      names.some((name) => name.length > 2 && domainOf(host).replaceAll('-', '').startsWith(name))
    );
  }

  standingOf({ host, url = '' }: Script): Script['standing'] {
    if (isOn(host, this.rules.trust)) return 'trusted';
    return known.isKnownForTags(host) || known.TAG_URL.test(url) ? 'known' : undefined;
  }

  ruleAgainst(host: string | undefined): Reason | undefined {
    const { include, exclude } = this.rules;
    if (isOn(host, exclude)) return { code: 'excluded', text: 'excluded' };
    return include?.length && !isOn(host, include)
      ? { code: 'excluded', text: 'not among the included hosts' }
      : undefined;
  }
}
