import { announce } from '../../lib/changes.js';
import { listen, span } from '../../lib/waiting.js';

const answers = new Map<string, boolean>();
let isPrinting = false;

function update(): void {
  if (isPrinting || matchMedia('print').matches) return;
  for (const query of answers.keys()) answers.set(query, matchMedia(query).matches);
  announce('media');
}

function followPrinting({ type }: Event): void {
  isPrinting = type === 'beforeprint';
  // The page is laid out for the screen again by the next frame.
  requestAnimationFrame(update);
}

/** Whether `query` matches the screen. Paper has another width, and printing must not change which ad is bought. */
export function mediaMatches(query: string | null): boolean {
  if (!query) return true;
  if (!answers.has(query)) {
    const signal = span();
    listen(window, 'beforeprint afterprint', signal, followPrinting);
    listen(matchMedia(query), 'change', signal, update);
    answers.set(query, matchMedia(query).matches);
  }
  return answers.get(query)!;
}
