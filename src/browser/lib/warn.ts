import { pagePart } from './page.js';

/** A tag that warns in a loop, with a new text each time, must not fill the console or the memory. */
const MOST_WARNINGS = 200;

const warningsGiven = pagePart('warnings', () => new Set<string>());

/** Tells the publisher about a mistake, once however often it recurs. A message ends with its cure, as a sentence. */
export function warn(message: string): void {
  const given = warningsGiven();
  if (given.has(message) || given.size >= MOST_WARNINGS) return;
  given.add(message);
  console.warn(`deferred-slot: ${message}`);
}
