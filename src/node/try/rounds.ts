import { migrate, NO_RULES, type Rules, unique } from './rules.js';
import type { Fault, Judge } from './search.js';
import { type PageTrials, wrappedIn } from './trials.js';

export const MOST_ROUNDS = 16;
/** The search may take this many times `--timeout` for each page. */
const TIME_LIMITS_PER_PAGE = 20;

/** Judges a choice of tags on all pages. A round is a choice for which a page has to be visited again. */
export class Rounds implements Judge {
  count = 0;
  readonly #pages: PageTrials[];
  readonly #rules: Rules;
  readonly #start = performance.now();
  readonly #time: number;

  constructor(pages: PageTrials[], rules: Rules, timeLimit: number) {
    this.#pages = pages;
    this.#rules = rules;
    this.#time = pages.length * TIME_LIMITS_PER_PAGE * timeLimit;
  }

  #marksWith(rules: Rules): string[] {
    const pages = this.#pages.filter(({ failure }) => !failure);
    return unique(pages.flatMap(({ original }) => wrappedIn(migrate(original, rules)).map(({ mark }) => mark!)));
  }

  #shareOfTime(): number {
    return (performance.now() - this.#start) / this.#time;
  }

  deferred(leave: string[]): string[] {
    const beyondDoubt = this.#marksWith(NO_RULES);
    const marks = this.#marksWith({ ...this.#rules, leave });
    return unique([...marks.filter((mark) => !beyondDoubt.includes(mark)), ...marks]);
  }

  isLate(): boolean {
    return this.count >= MOST_ROUNDS / 2 || this.#shareOfTime() >= 1 / 2;
  }

  async faults(leave: string[]): Promise<Fault[] | undefined> {
    const cases = this.#pages
      .filter(({ failure }) => !failure)
      .map((page) => ({ page, migration: migrate(page.original, { ...this.#rules, leave }) }));
    const faults = cases.flatMap(({ page, migration }) => page.known(migration)?.faults ?? []);
    const unknown = cases.filter(({ page, migration }) => !page.known(migration));
    if (faults.length || !unknown.length) return faults;
    if (this.count >= MOST_ROUNDS) return undefined;

    this.count += 1;
    for (const { page, migration } of unknown) {
      if (this.#shareOfTime() >= 1) return undefined;
      const trial = await page.compare(migration, this.count);
      if (!page.failure) faults.push(...trial.faults);
    }
    return faults;
  }
}
