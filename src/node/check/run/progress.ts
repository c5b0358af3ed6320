import { printable } from '../output/text.js';

const CLEAR_LINE = '\r\x1b[2K';

/** One line on a terminal that says what the command is doing, and for how long it has run. A pipe gets none. */
export class Progress {
  readonly #isShown = Boolean(process.stderr.isTTY) && process.env.TERM !== 'dumb';
  readonly #start = performance.now();
  #timer?: NodeJS.Timeout;

  show(step: string): void {
    if (!this.#isShown) return;
    const draw = () => {
      const line = `${Math.floor((performance.now() - this.#start) / 1000)} s  ${printable(step)}`;
      // A line that wraps could not be cleared again.
      process.stderr.write(CLEAR_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
    };
    clearInterval(this.#timer);
    this.#timer = setInterval(draw, 1000).unref();
    draw();
  }

  clear(): void {
    if (this.#timer) process.stderr.write(CLEAR_LINE);
    clearInterval(this.#timer);
    this.#timer = undefined;
  }
}
