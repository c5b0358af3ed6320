import { compareWithInline, type Subject } from '../check/check-page.js';
import type { Labeller } from '../check/model/plan.js';
import type { PageResult } from '../check/model/result.js';
import type { PageOptions, Run } from '../check/run/run.js';
import { replayed } from '../check/visit/replay.js';
import type { Finding, Migration } from '../migrate/migrate-page.js';
import type { Original } from './original.js';
import type { Fault } from './search.js';
import { migratedRecord, supportFiles } from './staging.js';

/** What came of one way to migrate a page. */
export interface Trial {
  faults: Fault[];
  /** Missing where the page was not visited, or did not finish. */
  result?: PageResult;
}

export const wrappedIn = ({ findings }: Migration) => findings.filter(({ wrapped }) => wrapped);

/** The publisher has no slots yet, and knows a tag by its host and line. */
const tagLabel: Labeller = ({ host, line }) => `the tag${host ? ` from ${host}` : ''}${line ? ` on line ${line}` : ''}`;

function subjectFor(original: Original, html: string): Subject {
  const { target, isAlike, tape, exchanges, text } = original;
  const blanks = supportFiles(original, { areBlank: true });
  return {
    route: { ...replayed(target.url, { record: migratedRecord(original, html), isAlike }), tape },
    // A page that its slots have broken may not have asked for all that it asks for inline.
    inlineRecord: (seen) => [
      ...blanks,
      ...seen.filter(({ url }) => !blanks.some((blank) => blank.url === url)),
      ...exchanges,
    ],
    labelOf: tagLabel,
    isControl: html === text,
  };
}

/** Only a tag that has been compared is proven, so one that has not is a fault too. */
function faultsIn({ findings, slots }: PageResult, tags: Finding[]): Fault[] {
  const markOf = (number: number | null) => tags[slots[(number ?? 0) - 1]?.sourceIndex ?? -1]?.mark;
  const unproven = tags.flatMap(({ mark }, index) => {
    const slot = slots.find(({ sourceIndex }) => sourceIndex === index);
    if (!slot) return { blamed: mark, problem: 'a script of the page removes or rewrites its slot' };
    if (slot.unanswered) return { blamed: mark, problem: `its slot gives up waiting for ${slot.unanswered}` };
    return slot.verdict === 'not checked' ? { blamed: mark, problem: `it was not run: ${slot.notes.join('; ')}` } : [];
  });
  const differences = findings.map(({ problem, slot, suspects = [] }) => ({
    problem,
    blamed: markOf(slot),
    suspects: suspects.flatMap((number) => markOf(number) ?? []),
  }));
  return [...differences, ...unproven];
}

/** The migrations of one page that have been compared with inline, each of them once. */
export class PageTrials {
  readonly original: Original;
  /** Why no migration of this page can be proven. It then has no say in the rules. */
  failure?: string;
  readonly #trials = new Map<string, Trial>();
  readonly #run: Run;

  constructor(original: Original, run: Run) {
    this.original = original;
    this.#run = run;
  }

  /** A page with no slots needs no visit, unless it has differed so far, which might have been by chance. */
  known({ html }: Migration): Trial | undefined {
    const hasDiffered = [...this.#trials.values()].some(({ faults }) => faults.length);
    return this.#trials.get(html) ?? (html === this.original.text && !hasDiffered ? { faults: [] } : undefined);
  }

  async compare(migration: Migration, round: number): Promise<Trial> {
    const options = this.#run.optionsFor(this.original.target);
    const onStep: PageOptions['onStep'] = (step) => options.onStep?.(`round ${round}, ${step}`);
    const trial: Trial = await compareWithInline(subjectFor(this.original, migration.html), {
      ...options,
      onStep,
    }).then(
      (result) => ({ result, faults: faultsIn(result, wrappedIn(migration)) }),
      (error: unknown) => ({ faults: [{ problem: `the page cannot be read: ${this.#run.explain(error)}` }] }),
    );

    const [fault] = trial.faults;
    if (trial.result?.findings.some(({ kind }) => kind === 'loader')) {
      this.failure = 'it does not let the loader run: have its Content-Security-Policy allow /deferred-slot.js';
    } else if (fault && migration.html === this.original.text) {
      this.failure = `it differs from one visit to the next with no slots at all: ${fault.problem}`;
    }
    this.#trials.set(migration.html, trial);
    return trial;
  }
}
