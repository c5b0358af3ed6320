import { stat } from 'node:fs/promises';
import { dirname, relative, sep } from 'node:path';
import { parseArgs } from 'node:util';
import { DEFAULT_LOADER } from '../helper/support-footer.js';
import { packageFilePath } from '../package/package-file.js';
import { decode } from './encoding.js';
import { type Finding, type MigrateOptions, migratePage, stylesheetBeside, summarise } from './migrate-page.js';
import { BlockingHosts } from './output/summary.js';
import { parseHosts } from './parse-hosts.js';
import { expandPath } from './site/expand-path.js';
import { toBytes } from './site/file-names.js';
import { causeOf, growFile, readPageFile, stopOnlyBetweenWrites } from './site/files.js';
import { type Access, ASSETS, hasLoader, placeAssets } from './site/support-assets.js';
import { counted, Tally } from './site/tally.js';
import { walkSite } from './site/walk-site.js';
import { diffHunks } from './unified-diff.js';

export const MIGRATE_USAGE = `Usage: deferred-slot migrate [options] FOLDER | FILE… | PATTERN

Wraps the blocking ad tags of each page in slots, and adds the stylesheet and the loader.
In a folder it takes every .html and .htm file, and with --write it puts those two files there.
With one file and neither --diff nor --write, prints the new page. A summary goes to stderr.

  --diff            show the changes
  --write           save the changes
  --include HOSTS   wrap only tags from these hosts (comma-separated, or repeat the option)
  --exclude HOSTS   leave tags from these hosts
  --trust HOSTS     wrap tags from these hosts where only doubt would leave them
  --leave TEXT      leave the tags whose source holds this text (repeat the option for more)
  --loader URL      where the site serves the drop-in (default: /deferred-slot.js); nothing is copied

Exit status: 0 when every file was done, 1 when one was not, 2 for a mistake in the command.`;

const OPTIONS = {
  diff: { type: 'boolean' },
  write: { type: 'boolean' },
  include: { type: 'string', multiple: true },
  exclude: { type: 'string', multiple: true },
  trust: { type: 'string', multiple: true },
  leave: { type: 'string', multiple: true },
  loader: { type: 'string' },
} as const;

const HAS_SLOT = /<deferred-slot[\s>]|\sdata-deferred-slot\b/;

interface Run extends MigrateOptions {
  diff?: boolean;
  write?: boolean;
}

interface Site {
  folder: string;
  /** The loader and the stylesheet have been put there, or need not be. */
  hasAssets: boolean;
}

/** A file to migrate, with the folder in which it was found, or the reason why something cannot be done. */
interface Job {
  file: string;
  site?: Site;
  error?: unknown;
}

const isFolder = async (path: string) => (await stat(toBytes(path)).catch(() => undefined))?.isDirectory() === true;

function supply(site: Site, access: Access): void {
  if (site.hasAssets) return;
  for (const line of placeAssets(site.folder, access)) console.error(line);
  site.hasAssets = true;
}

async function prepareSite(folder: string, { write, loader }: Run): Promise<Job[]> {
  const { pages, templates, linksOut, unreadable } = await walkSite(folder);
  for (const link of linksOut) console.error(`${link}: not followed: the link leads out of the folder`);
  if (templates.length)
    console.error(
      `${folder}: passed over ${counted(templates.length, 'template')}, such as ${templates[0]}: name those with tags as files`,
    );
  if (!pages.length && !unreadable.length) throw new Error('is a folder with no .html or .htm file');
  const site = { folder, hasAssets: !write || loader !== undefined };
  // A loader that is there already is brought up to date, since slots in templates may be using it.
  if (pages[0] && hasLoader(folder)) supply(site, await stat(toBytes(pages[0])));
  return [...unreadable.map(({ folder: file, error }) => ({ file, error })), ...pages.map((file) => ({ file, site }))];
}

async function migrateFile({ file, site }: Job, run: Run): Promise<{ findings: Finding[]; hasChanged: boolean }> {
  const { bytes, stats } = await readPageFile(file);
  const { text, encode, encodeForDisplay } = decode(bytes);
  // A file with several names may be served from several folders, so no relative address would suit them all.
  const pathToRoot =
    site && stats.nlink === 1 ? `${relative(dirname(file), site.folder).replaceAll(sep, '/') || '.'}/` : undefined;
  const migration = migratePage(text, { ...run, fileName: file, pathToRoot });
  const hasChanged = migration.html !== text;

  if (run.diff && hasChanged) {
    process.stdout.write(toBytes(`--- ${file}\n+++ ${file}\n`));
    process.stdout.write(encodeForDisplay(diffHunks(text, migration.html)));
  }
  // The loader comes first, since a page with slots and no loader has no ads.
  if (site && HAS_SLOT.test(migration.html)) supply(site, stats);
  if (run.write && hasChanged) growFile(file, { before: bytes, after: encode(migration.html) });
  if (!run.diff && !run.write) process.stdout.write(encode(migration.html));
  if (!site || migration.findings.length) console.error(summarise(file, migration));
  return { findings: migration.findings, hasChanged };
}

function copyAdvice(loader = DEFAULT_LOADER): string {
  const urls = [loader, stylesheetBeside(loader)];
  const lines = ASSETS.map(
    (name, index) => `  copy ${packageFilePath(`dist/${name}`)} to where the site serves ${urls[index]}`,
  );
  return ['The slots need two files:', ...lines].join('\n');
}

/** Resolves with the exit status, and rejects for a mistake in the command. */
export async function runMigrate(args: string[]): Promise<number> {
  const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
  const paths = [...new Set((await Promise.all(positionals.map(expandPath))).flat())];
  const printsPage = !values.diff && !values.write;
  if (!paths.length) throw new Error('name a folder, or at least one file');
  if (printsPage && paths.length > 1) throw new Error('several files need --diff or --write');
  if (printsPage && (await isFolder(paths[0]!))) throw new Error('a folder needs --diff or --write');
  if (values.loader === '') throw new Error('--loader needs a URL');
  if (values.leave?.includes('')) throw new Error('--leave needs a text from the tag');
  const run = {
    ...values,
    include: parseHosts(values.include),
    exclude: parseHosts(values.exclude),
    trust: parseHosts(values.trust),
  };

  if (run.write) stopOnlyBetweenWrites();
  const jobsByPath: Job[][] = [];
  for (const file of paths)
    jobsByPath.push(
      (await isFolder(file)) ? await prepareSite(file, run).catch((error: unknown) => [{ file, error }]) : [{ file }],
    );
  const jobs = jobsByPath.flat();

  const tally = new Tally(jobs.length, console.error);
  const blocking = new BlockingHosts();
  let needsCopies = false;
  for (const job of jobs) {
    try {
      if (job.error) throw job.error;
      const outcome = await migrateFile(job, run);
      tally.addPage(outcome);
      blocking.add(outcome.findings);
      if (outcome.findings.some(({ wrapped }) => wrapped) && (!job.site || run.loader)) needsCopies = true;
    } catch (error) {
      console.error(`${job.file}: not done: ${causeOf(error)}`);
      tally.addFailure();
    }
  }
  if (needsCopies) console.error(copyAdvice(run.loader));
  if (jobs.length > 1 || jobs[0]!.site) console.error(tally.totals({ isSaved: run.write === true }));
  if (blocking.summarise()) console.error(blocking.summarise());
  return tally.failed ? 1 : 0;
}
