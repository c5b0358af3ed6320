import { writeFile } from 'node:fs/promises';
import { exitStatus } from '../check/model/result.js';
import { jsonText } from '../check/output/text.js';
import { OPTIONS_USAGE, readSettings, type Settings } from '../check/run/options.js';
import { withBrowsers } from '../check/run/run.js';
import { type Target, withTargets } from '../check/run/targets.js';
import { type TryResult, untried } from './model/result.js';
import { migrateCommand } from './output/migrate-command.js';
import { htmlReport } from './output/report.js';
import { resultText } from './output/text.js';

export const TRY_USAGE = `Usage: deferred-slot try [options] URL | FILE | FOLDER…

Shows what pages with no slots would gain, and changes nothing. It finds in Chromium the most that can be
deferred while each page stays the same as inline, and prints the migrate command that gives that result.
Each ad is requested once. Needs the package puppeteer-core, and Chromium or Chrome on PATH or in CHROME_PATH.

  --json               print the result as JSON
  --report FILE        write one HTML page with pictures of before and after
${OPTIONS_USAGE}

Exit status: 0 with a proven result, 2 when it could not tell.`;

async function tryAll(targets: Target[], settings: Settings): Promise<TryResult> {
  // This is imported here so that the other commands start without it.
  const { tryPages } = await import('./try-pages.js');
  let result: TryResult | undefined;
  const { noBrowser = '' } = await withBrowsers(settings, targets, async (run) => {
    const { flags, ...rest } = await tryPages(targets, run);
    result = { flags, command: flags && migrateCommand(flags, targets), ...rest };
    if (!settings.json) run.print(resultText(result));
  });
  return (
    result ?? { flags: null, command: null, rounds: 0, pages: targets.map((target) => untried(target, noBrowser)) }
  );
}

/** Resolves with the exit status, and rejects for a mistake in the command. */
export async function runTry(args: string[]): Promise<number> {
  const settings = await readSettings(args);
  const result = await withTargets(settings, (targets) => tryAll(targets, settings));
  const status = exitStatus(result.pages);
  const pages = result.pages.map((page) => ({ ...page, pictures: undefined }));
  if (settings.json) console.log(jsonText({ status, ...result, pages }));
  if (settings.report) await writeFile(settings.report, htmlReport(result));
  return status;
}
