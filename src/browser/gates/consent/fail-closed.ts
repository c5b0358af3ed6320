import { warn } from '../../lib/warn.js';

/** The answer that `read` gives. Where it gives none or throws, there is no consent, and a warning names `what`. */
export function failClosed(what: string, read: () => boolean | undefined): boolean {
  try {
    const answer = read();
    if (answer !== undefined) return answer;
  } catch {
    // The data is not in a shape that the loader knows.
  }
  warn(`${what} is not valid, so there is no consent. Check the consent manager's set-up.`);
  return false;
}
