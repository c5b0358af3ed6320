import type { Exchange } from '../check/visit/traffic.js';
import { migratePage, type Migration } from '../migrate/migrate-page.js';
import { hasHeardFrom, type Original } from './original.js';

/** What `migrate` is told, by the names of its flags. */
export interface Rules {
  trust: string[];
  exclude: string[];
  leave: string[];
}

export const NO_RULES: Rules = { trust: [], exclude: [], leave: [] };

export const unique = <Item>(items: Item[]) => [...new Set(items)];

export const migrate = ({ text, target }: Original, rules: Rules): Migration =>
  migratePage(text, { ...rules, fileName: target.file });

const findingsOf = (pages: Original[], rules: Rules) => pages.flatMap((page) => migrate(page, rules).findings);

/**
 * `migrate` does not know a page's address, and may take a script that names the site's own host for a tag.
 * Excluding a host also excludes its subdomains and its other ports, so it is not done where those serve scripts.
 */
function ownHosts(pages: Original[]): string[] {
  const owns = pages.map(({ document }) => new URL(document.url));
  const scripts = pages.flatMap(({ exchanges }) => exchanges.filter(({ type }) => type === 'Script'));
  const others = scripts.map(({ url }) => new URL(url)).filter(({ host }) => !owns.some((own) => own.host === host));
  const servesOthers = (name: string) => others.some(({ hostname }) => `.${hostname}`.endsWith(`.${name}`));
  return unique(owns.map(({ hostname }) => hostname)).filter((name) => !servesOthers(name));
}

/**
 * `migrate` takes a subdomain for the site's own, but an ad server there freezes the page like any other. It is told
 * from a host of the site's own code, which is best left alone, by its scripts writing into the page.
 */
function servesTags(pages: Original[], host: string): boolean {
  const writes = ({ type, url, answer }: Exchange) =>
    type === 'Script' && new URL(url).hostname === host && answer?.body.includes('document.write');
  const isOtherHost = pages.every(({ document }) => new URL(document.url).hostname !== host);
  // The page waits for a host that serves its styles whatever is deferred.
  const servesStyles = pages.some(({ blocking }) => blocking.stylesheets.includes(host));
  return isOtherHost && !servesStyles && pages.some(({ exchanges }) => exchanges.some(writes));
}

/** A host of the site's own from which nothing can be deferred is no ad server, and its files are not to be called tags. */
function withoutIdleOwnHosts(pages: Original[], rules: Rules): Rules {
  const own = findingsOf(pages, NO_RULES).flatMap(({ code, host }) => (code === 'own' ? host : []));
  const deferred = findingsOf(pages, rules).flatMap(({ wrapped, host }) => (wrapped ? host : []));
  return { ...rules, trust: rules.trust.filter((host) => !own.includes(host) || deferred.includes(host)) };
}

/**
 * The rules that wrap the most that the browser can judge: a host whose script has not loaded stays in doubt.
 * Trusting one host can bring the tags of another into doubt, so it repeats.
 */
export function boldestRules(pages: Original[]): Rules {
  const rules = { ...NO_RULES, exclude: ownHosts(pages) };
  for (;;) {
    const doubted = findingsOf(pages, rules)
      .flatMap(({ code, host, trust = [] }) => (code === 'own' && host && servesTags(pages, host) ? host : trust))
      .filter((host) => pages.some((page) => hasHeardFrom(page, host)));
    const added = unique(doubted).filter((host) => !rules.trust.includes(host) && !rules.exclude.includes(host));
    if (!added.length) return withoutIdleOwnHosts(pages, rules);
    rules.trust = [...rules.trust, ...added];
  }
}

/** The plainest rules that give these pages the very same text. */
export function simplify(pages: Original[], proven: Rules): Rules {
  const wanted = pages.map((page) => migrate(page, proven).html);
  let rules = proven;
  function adoptIfSame(change: Partial<Rules>): void {
    const changed = { ...rules, ...change };
    if (pages.every((page, index) => migrate(page, changed).html === wanted[index])) rules = changed;
  }
  const without = (list: string[], item: string) => list.filter((other) => other !== item);

  for (const host of proven.exclude) adoptIfSame({ exclude: without(rules.exclude, host) });
  for (const host of proven.trust) adoptIfSame({ trust: without(rules.trust, host) });

  // A page that a server has made may come from a template, in whose head `migrate` wraps only what is trusted.
  const served = pages.filter(({ target }) => !target.file);
  const inHead = findingsOf(served, rules).flatMap(({ isInHead, host }) => (isInHead && host ? host : []));
  for (const host of unique(inHead)) adoptIfSame({ trust: unique([...rules.trust, host]) });

  // A tag at fault stays in the rules even where doubt would leave it, since a template may raise no such doubt.
  // Its host is easier to read than its text, and is found in a template that spells the tag differently.
  const atFault = findingsOf(pages, { ...proven, leave: [] }).filter(({ mark }) => mark && proven.leave.includes(mark));
  for (const host of unique(atFault.flatMap((tag) => tag.host ?? []))) {
    const marks = atFault.filter((tag) => tag.host === host).map(({ mark }) => mark);
    adoptIfSame({ exclude: [...rules.exclude, host], leave: rules.leave.filter((mark) => !marks.includes(mark)) });
  }
  return rules;
}

/** The arguments that tell `migrate` these rules. */
export function flagsFor({ trust, exclude, leave }: Rules): string[] {
  // A value that begins with a dash would be read as another option.
  const flag = (name: string, value: string) => (value.startsWith('-') ? [`${name}=${value}`] : [name, value]);
  return [
    ...(trust.length ? flag('--trust', trust.join(',')) : []),
    ...(exclude.length ? flag('--exclude', exclude.join(',')) : []),
    ...leave.flatMap((text) => flag('--leave', text)),
  ];
}
