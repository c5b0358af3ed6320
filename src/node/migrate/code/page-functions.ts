import { MASK } from '../source/ranges.js';
import type { CodeFacts } from './analyse-code.js';
import { addEffects, type Effects, nameCount, noEffects, rootOf } from './effects.js';

// These keep the time in step with the page, however often a large function is called.
const MOST_NAMES_FOLLOWED = 1000;
const LONGEST_TEXT_FOLLOWED = 8000;

/** The global functions that a page's inline scripts define, as far as the page has been read. */
export class PageFunctions {
  readonly #byPath = new Map<string, Effects>();
  readonly #reached = new Set<Effects>();

  add({ functions }: CodeFacts): void {
    for (const [path, effects] of functions) this.#byPath.set(path, effects);
  }

  /** Whether code that was followed leads to this function. */
  isReached(effects: Effects): boolean {
    return this.#reached.has(effects);
  }

  /** What code does together with the functions that it calls, and those that they call. */
  follow(own: Effects): Effects {
    const called = new Set([own]);
    let names = 0;
    for (const { mentions } of called) {
      for (const path of mentions) {
        const effects = this.#byPath.get(path) ?? this.#byPath.get(rootOf(path));
        if (!effects || called.has(effects) || names + nameCount(effects) > MOST_NAMES_FOLLOWED) continue;
        names += nameCount(effects) + 1;
        called.add(effects);
      }
    }
    called.delete(own);
    if (!called.size) return own;

    const total = noEffects();
    for (const effects of called) {
      this.#reached.add(effects);
      addEffects(total, effects);
      total.text += effects.text.slice(0, Math.max(0, LONGEST_TEXT_FOLLOWED - total.text.length));
    }
    for (const name of total.reads) {
      if (!own.sets.has(name)) continue;
      total.reads.delete(name);
      total.needs.delete(name);
    }
    addEffects(total, own);
    total.text = own.text + total.text + MASK;
    return total;
  }
}
