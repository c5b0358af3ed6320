import { afterThisTask, nextTask } from '../lib/next-task.js';
import { pagePart } from '../lib/page.js';

// The loader's own task has its start-up to do as well.
const SLOTS_AT_ONCE = 8;
const SLOTS_PER_TASK = 24;

/**
 * Defining the element upgrades all the page's slots in one task, which with many slots would be a long one. So only the
 * first few are set up then, and the rest a few at a time. Until a slot has its `state`, the page's CSS keeps its box.
 */
class Backlog {
  /** It is there only while some slots wait to be set up. */
  cleared?: Promise<void>;
  readonly #waiting = new Map<Element, () => void>();
  #room = Infinity;

  /** Calls `define`, and spreads out the set-up of the slots that it upgrades. */
  spreadOut(define: () => void): void {
    this.#room = SLOTS_AT_ONCE;
    define();
    this.#room = Infinity;
    if (this.#waiting.size) this.cleared = this.#clear();
  }

  /** Calls `setUp` now, or in a later task. */
  add(slot: Element, setUp: () => void): void {
    this.#room--;
    if (this.#room < 0) this.#waiting.set(slot, setUp);
    else setUp();
  }

  /** Sets `slot` up now if it is still waiting for that. */
  bringForward(slot: Element): void {
    const setUp = this.#waiting.get(slot);
    this.#waiting.delete(slot);
    setUp?.();
  }

  async #clear(): Promise<void> {
    const slots = [...this.#waiting.keys()];
    while (slots.length) {
      await nextTask();
      for (const slot of slots.splice(0, SLOTS_PER_TASK)) this.bringForward(slot);
    }
    // The last slots take a task to come as far as the others.
    await afterThisTask();
    await nextTask();
    this.cleared = undefined;
  }
}

export const backlog = pagePart('backlog', () => new Backlog());
