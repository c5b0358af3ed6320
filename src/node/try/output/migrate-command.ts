import type { Target } from '../../check/run/targets.js';

/** Stands for the site's files where only its addresses are known. */
export const PLACEHOLDER = 'FOLDER';

/** A flag may hold text from the page, which a shell must take as one word and never run. */
const quote = (word: string) => (/^[\w.,:/=@+-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`);

export function migrateCommand(flags: string[], targets: Target[]): string {
  const places = new Set(targets.map(({ place = PLACEHOLDER }) => (place.startsWith('-') ? `./${place}` : place)));
  // A command that npm has started is not on the user's own PATH. With --no, npx never fetches it.
  const launcher = process.env.npm_command ? ['npx', '--no'] : [];
  return [...launcher, 'deferred-slot', 'migrate', '--write', ...flags, ...places].map(quote).join(' ');
}
