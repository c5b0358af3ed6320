#!/usr/bin/env node
import { CHECK_USAGE, runCheck } from './check/command.js';
import { MIGRATE_USAGE, runMigrate } from './migrate/command.js';
import { readPackageFile } from './package/package-file.js';
import { runTry, TRY_USAGE } from './try/command.js';

interface Command {
  usage: string;
  /** Resolves with the exit status, and rejects for a mistake in the command. */
  run(args: string[]): Promise<number>;
}

const COMMANDS = new Map<string, Command>([
  ['try', { usage: TRY_USAGE, run: runTry }],
  ['migrate', { usage: MIGRATE_USAGE, run: runMigrate }],
  ['check', { usage: CHECK_USAGE, run: runCheck }],
]);
const OVERVIEW = [
  ...[...COMMANDS.values()].map(({ usage }) => usage.trim()),
  'deferred-slot --version prints the version.',
].join('\n\n');

async function main(args: string[]): Promise<number> {
  // Options may stand before the command's name.
  const name = args[0]?.startsWith('-') ? args.find((word) => COMMANDS.has(word)) : args[0];
  const command = COMMANDS.get(name ?? '');
  const options = args.includes('--') ? args.slice(0, args.indexOf('--')) : args;

  if (options.includes('--help') || options.includes('-h')) {
    console.log(command?.usage ?? OVERVIEW);
    return 0;
  }
  if (options.includes('--version')) {
    console.log((JSON.parse(readPackageFile('package.json')) as { version: string }).version);
    return 0;
  }

  const choices = 'migrate or check, or try to see first what a page would gain';
  if (!name) throw new Error(`name a command: ${choices}`);
  if (!command) throw new Error(`"${name}" is not a command: use ${choices}`);
  const position = args.indexOf(name);
  return command.run(args.filter((_, index) => index !== position));
}

/** A mistyped URL cannot be parsed, so whatever stands between a colon and the last @ is taken for its password. */
function withoutLogins(message: string, args: string[]): string {
  const passwords = args.flatMap((word) => /^(?:\w+:\/*(?=[^@]*:))?[^:]*(:.*@)/s.exec(word)?.[1] ?? []);
  return passwords.reduce((text, password) => text.replaceAll(password, ':***@'), message);
}

// The reader may stop early, as `head` does.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

const args = process.argv.slice(2);
process.exitCode = await main(args).catch((error: Error) => {
  console.error(`deferred-slot: ${withoutLogins(error.message, args)}\nSee deferred-slot --help`);
  return 2;
});
