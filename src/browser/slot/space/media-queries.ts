import { announce } from '../../lib/changes.js';
import { pagePart } from '../../lib/page.js';

/** What the screen answers to each media query. Paper has another width, and printing must not change which ad is bought. */
class ScreenMedia {
  readonly #queries = new Map<string, { list: MediaQueryList; matches: boolean }>();
  #isPrinting = false;

  constructor() {
    addEventListener('beforeprint', () => {
      this.#isPrinting = true;
    });
    addEventListener('afterprint', () => {
      this.#isPrinting = false;
      // The page is laid out for the screen again by the next frame.
      requestAnimationFrame(() => this.#update());
    });
  }

  matches(text: string): boolean {
    let query = this.#queries.get(text);
    if (!query) {
      const list = matchMedia(text);
      list.addEventListener('change', () => this.#update());
      query = { list, matches: list.matches };
      this.#queries.set(text, query);
    }
    return query.matches;
  }

  #update(): void {
    if (this.#isPrinting || matchMedia('print').matches) return;
    for (const [text, query] of this.#queries) query.matches = matchMedia(text).matches;
    announce('media');
  }
}

const screenMedia = pagePart('screen-media', () => new ScreenMedia());

/** Whether `query` matches the screen. With no query, a tag suits every screen. */
export const mediaMatches = (query: string | null) => !query || screenMedia().matches(query);
