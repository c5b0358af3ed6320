import { writeFile } from 'node:fs/promises';
import { exitStatus, type PageResult } from './model/result.js';
import { htmlReport } from './output/report.js';
import { jsonText, pageText, totals } from './output/text.js';
import { OPTIONS_USAGE, readSettings, type Settings } from './run/options.js';
import { withBrowsers } from './run/run.js';
import { type Target, withTargets } from './run/targets.js';

export const CHECK_USAGE = `Usage: deferred-slot check [options] URL | FILE | FOLDER…

Opens each page in Chromium as it is, and again with its slots unwrapped, and compares the two.
Each ad is requested once: the second visit replays the answers of the first.
Needs the package puppeteer-core, and Chromium or Chrome on PATH or in CHROME_PATH.

  --json               print the findings as JSON
  --report FILE        write one HTML page with the screenshots side by side
${OPTIONS_USAGE}

Exit status: 0 when the pages match, 1 when one differs, 2 when it could not tell.`;

function unchecked({ url, file }: Target, reason: string): PageResult {
  const nothing = { slots: [], findings: [], warnings: [], blocking: [], blockingStylesheets: [] };
  return { url, file, verdict: 'not checked', reason, ...nothing };
}

async function checkAll(targets: Target[], settings: Settings): Promise<PageResult[]> {
  // This is imported here so that the other commands start without it.
  const { checkPage } = await import('./check-page.js');
  const pages: PageResult[] = [];
  const { noBrowser = '' } = await withBrowsers(settings, targets, async ({ optionsFor, explain, print }) => {
    for (const target of targets) {
      const page = await checkPage(target.url, optionsFor(target)).catch((error) => unchecked(target, explain(error)));
      pages.push({ ...page, file: target.file });
      if (!settings.json) print(pageText(pages.at(-1)!));
    }
    if (!settings.json && pages.length > 1) print(totals(pages));
  });
  return targets.map((target, index) => pages[index] ?? unchecked(target, noBrowser));
}

/** Resolves with the exit status, and rejects for a mistake in the command. */
export async function runCheck(args: string[]): Promise<number> {
  const settings = await readSettings(args);
  const pages = await withTargets(settings, (targets) => checkAll(targets, settings));
  const status = exitStatus(pages);
  if (settings.json)
    console.log(jsonText({ status, pages: pages.map((page) => ({ ...page, screenshots: undefined })) }));
  if (settings.report) await writeFile(settings.report, htmlReport(pages));
  return status;
}
