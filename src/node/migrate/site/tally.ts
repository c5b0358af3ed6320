const FILES_BETWEEN_REPORTS = 200;
const MS_BETWEEN_REPORTS = 2000;

export const counted = (count: number, noun: string) => `${count} ${noun}${count === 1 ? '' : 's'}`;

/** Counts what a run has done, and says now and then how far it is. */
export class Tally {
  #wrapped = 0;
  failed = 0;
  #left = 0;
  #changed = 0;
  #done = 0;
  #reportedAt = performance.now();

  constructor(
    private readonly total: number,
    private readonly report: (line: string) => void,
  ) {}

  addPage({ findings, hasChanged }: { findings: { wrapped: boolean }[]; hasChanged: boolean }): void {
    const wrapped = findings.filter((finding) => finding.wrapped).length;
    this.#wrapped += wrapped;
    this.#left += findings.length - wrapped;
    if (hasChanged) this.#changed += 1;
    this.#advance();
  }

  addFailure(): void {
    this.failed += 1;
    this.#advance();
  }

  totals({ isSaved }: { isSaved: boolean }): string {
    const files = `${counted(this.total, 'file')}, ${this.#changed} ${isSaved ? 'changed' : 'to change'}, ${this.failed} not done`;
    return `Total: ${files}; ${this.#wrapped} wrapped, ${this.#left} left`;
  }

  #advance(): void {
    this.#done += 1;
    const isDue = this.#done % FILES_BETWEEN_REPORTS === 0 || performance.now() - this.#reportedAt > MS_BETWEEN_REPORTS;
    if (!isDue || this.#done >= this.total) return;
    this.#reportedAt = performance.now();
    this.report(`${this.#done} of ${this.total} files done`);
  }
}
