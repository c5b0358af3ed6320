import { endedElsewhere } from '../check/verdicts.js';
import type { Blocking } from '../check/visit/blocking.js';
import type { Finding, Migration } from '../migrate/migrate-page.js';
import {
  type Freeze,
  type HostResult,
  type StayingTag,
  type TagResult,
  type TriedPage,
  untried,
} from './model/result.js';
import { hasLoaded, isFrom, type Original } from './original.js';
import { unique } from './rules.js';
import type { LeftTag } from './search.js';
import { type Trial, wrappedIn } from './trials.js';

/** How a page has fared under the rules that were settled on. */
export interface Outcome {
  original: Original;
  migration: Migration;
  trial: Trial;
  /** The tags that the browser has ruled out. */
  ruledOut: { finding: Finding; why: LeftTag }[];
}

const tagResult = ({ line, host, script }: Finding): TagResult => ({ line, host: host ?? null, script });

function stayingTags({ original, migration, ruledOut }: Outcome, after: Blocking): StayingTag[] {
  const reasonOf = ({ problem, isProven }: LeftTag) =>
    isProven
      ? `when it is deferred, ${problem}`
      : `the rounds ran out before it was tried alone; with others, ${problem}`;

  return migration.findings.flatMap((finding) => {
    if (finding.wrapped) return [];
    const blocks = finding.blocks || (finding.code === 'own' && after.scripts.includes(finding.host ?? ''));
    if (finding.code !== 'excluded') return blocks ? { ...tagResult(finding), reason: finding.reason! } : [];
    const ofHost = ruledOut.filter((other) => other.finding.host === finding.host);
    const match = ofHost.find((other) => other.finding.line === finding.line) ?? ofHost[0];
    // What is excluded and was not ruled out is from the site's own host, or goes with a tag of another page.
    if (!match && finding.host === new URL(original.document.url).hostname) return [];
    return { ...tagResult(finding), reason: match ? reasonOf(match.why) : 'it goes with a tag that has to stay' };
  });
}

function hostResults({ document, exchanges, blocking: before }: Original, after: Blocking): HostResult[] {
  const ownHost = new URL(document.url).host;
  const asked = exchanges.slice(exchanges.indexOf(document)).map(({ url }) => new URL(url));
  const others = asked.filter(({ host }) => host !== ownHost).map(({ hostname }) => hostname);
  function freezeOf(host: string, { scripts, stylesheets }: Blocking): Freeze {
    if (scripts.includes(host)) return 'script';
    return stylesheets.includes(host) ? 'stylesheet' : null;
  }
  return unique([...before.scripts, ...others]).map((host) => ({
    host,
    before: freezeOf(host, before),
    after: freezeOf(host, after),
  }));
}

/** What makes the proof say less than it seems to. */
function caveatsOf({ original, migration, trial }: Outcome): string[] {
  const { target, document, exchanges } = original;
  const { origin } = new URL(document.url);
  const lost = exchanges.filter((one) => one.type === 'Script' && !hasLoaded(one)).map(({ url }) => new URL(url));
  const lostOwn = unique(lost.filter((url) => url.origin === origin).map(({ pathname }) => pathname));
  // A tag that writes only an image or a frame has no script to load.
  const hasAnswered = (host: string) => exchanges.some((one) => hasLoaded(one) && isFrom(one, host));
  const lostHosts = unique([
    ...lost.filter((url) => url.origin !== origin).map(({ hostname }) => hostname),
    ...wrappedIn(migration).flatMap(({ host }) => (host && !hasAnswered(host) ? host : [])),
  ]);

  const caveats = [];
  if (document.url !== target.url.split('#')[0])
    caveats.push(`it ends at ${document.url}, which is the page that was tried`);
  if (lostOwn.length) {
    const cure = target.file ? ". If it is elsewhere in the site, name the site's top folder with --root" : '';
    caveats.push(`the site's own ${lostOwn.slice(0, 3).join(', ')} did not load, so what it needs is not known${cure}`);
  }
  if (lostHosts.length)
    caveats.push(`a script from ${lostHosts.join(', ')} did not load, so what it does is not known`);
  return [...caveats, ...(trial.result?.warnings ?? [])];
}

export function pageResult(outcome: Outcome): TriedPage {
  const { original, migration, trial, ruledOut } = outcome;
  const { target, document } = original;
  const deferred = wrappedIn(migration).map(tagResult);
  const elsewhere = endedElsewhere(target.url, document, 'has no tag to defer');
  if (elsewhere && !deferred.length && !ruledOut.length) return untried(target, elsewhere, original.blocking.scripts);

  const result = deferred.length ? trial.result : undefined;
  const after = result ? { scripts: result.blocking, stylesheets: result.blockingStylesheets } : original.blocking;
  return {
    url: target.url,
    file: target.file,
    verdict: 'same',
    deferred,
    left: stayingTags(outcome, after),
    hosts: hostResults(original, after),
    blocking: after.scripts,
    warnings: caveatsOf(outcome),
    times: result?.times && { before: result.times.unwrapped, after: result.times.asIs },
    pictures: { before: result?.screenshots?.unwrapped, after: result?.screenshots?.asIs },
  };
}
