import type { Run } from '../check/run/run.js';
import type { Target } from '../check/run/targets.js';
import { filmBoth } from './film.js';
import { type TriedPage, type TryResult, untried } from './model/result.js';
import { recordOriginal } from './original.js';
import { pageResult } from './page-result.js';
import { MOST_ROUNDS, Rounds } from './rounds.js';
import { boldestRules, flagsFor, migrate, type Rules, simplify } from './rules.js';
import { findTagsToLeave, type LeftTag } from './search.js';
import { PageTrials, wrappedIn } from './trials.js';

const NO_RESULT = `no choice of tags was the same as inline within ${MOST_ROUNDS} rounds and the time that --timeout allows`;

/** Adds pictures with the first host silent that can freeze the page today and could not afterwards. */
async function addFilms(page: TriedPage, { original }: PageTrials, html: string, run: Run): Promise<void> {
  const options = run.optionsFor(original.target);
  const silentHost = page.hosts.find(({ before, after }) => before && !after)?.host;
  if (!options.wantsScreenshots || !silentHost) return;
  try {
    const firstPaint = Math.max(page.times?.before.firstPaint ?? 0, page.times?.after.firstPaint ?? 0);
    page.pictures = { ...page.pictures, films: await filmBoth(original, { html, silentHost, firstPaint }, options) };
  } catch (error) {
    page.warnings.push(`there are no pictures with ${silentHost} silent: ${run.explain(error)}`);
  }
}

async function describePage(trials: PageTrials, rules: Rules, left: Map<string, LeftTag>, run: Run) {
  const { original } = trials;
  const migration = migrate(original, { ...rules, leave: [...left.keys()] });
  const ruledOut = [...left].flatMap(([mark, why]) => {
    const withIt = migrate(original, { ...rules, leave: [...left.keys()].filter((other) => other !== mark) });
    const candidates = [...wrappedIn(withIt), ...wrappedIn(migrate(original, rules))];
    return candidates.filter((finding) => finding.mark === mark).map((finding) => ({ finding, why }));
  });
  const page = pageResult({ original, migration, trial: trials.known(migration) ?? { faults: [] }, ruledOut });
  await addFilms(page, trials, migration.html, run);
  return page;
}

/** Finds the most that can be deferred on these pages with one set of flags. */
export async function tryPages(targets: Target[], run: Run): Promise<Omit<TryResult, 'command'>> {
  const results = new Map<Target, TriedPage>();
  const pages: PageTrials[] = [];
  for (const target of targets) {
    try {
      pages.push(new PageTrials(await recordOriginal(target, run.optionsFor(target)), run));
    } catch (error) {
      results.set(target, untried(target, run.explain(error)));
    }
  }

  const rules = boldestRules(pages.map(({ original }) => original));
  const rounds = new Rounds(pages, rules, run.optionsFor(targets[0]!).timeLimit);
  const left = await findTagsToLeave(rounds);

  for (const page of pages) {
    const { target, blocking } = page.original;
    const isProven = left && !page.failure;
    results.set(
      target,
      isProven
        ? await describePage(page, rules, left, run)
        : untried(target, page.failure ?? NO_RESULT, blocking.scripts),
    );
  }

  const proven = pages.map(({ original }) => original).filter(({ target }) => results.get(target)!.verdict === 'same');
  const flags = left && proven.length ? flagsFor(simplify(proven, { ...rules, leave: [...left.keys()] })) : null;
  return { flags, rounds: rounds.count, pages: targets.map((target) => results.get(target)!) };
}
