import { access, constants, stat, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { parseArgs } from 'node:util';
import type { CheckOptions } from './check-page.js';
import { exitStatus, type PageResult } from './model/result.js';
import { htmlReport } from './output/report.js';
import { pageText, totals } from './output/text.js';
import { type Browsers, findBrowsers, NoBrowser } from './visit/browser.js';
import { CannotTell } from './visit/cannot-tell.js';

export const CHECK_USAGE = `Usage: deferred-slot check [options] URL…

Opens each page in Chromium as it is, and again with its slots unwrapped, and compares the two.
Each ad is requested once: the second visit replays the answers of the first.
Needs the package puppeteer-core, and Chromium or Chrome on PATH or in CHROME_PATH.

  --json            print the findings as JSON
  --report FILE     write one HTML page with the screenshots side by side
  --viewport WxH    the size of the window (default: 1280x800)
  --timeout SECONDS how long a page may take to load, and then to finish (default: 30)

Exit status: 0 when the pages match, 1 when one differs, 2 when it could not tell.`;

const OPTIONS = {
  json: { type: 'boolean' },
  report: { type: 'string' },
  viewport: { type: 'string', default: '1280x800' },
  timeout: { type: 'string', default: '30' },
} as const;

const LONGEST_TIMEOUT = 3600;

function parseUrl(text: string): string {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.protocol === 'http:' || url?.protocol === 'https:') return url.href;
  throw new Error(
    `"${text}" is not an http or https URL: serve the site, and give an address such as http://localhost:8080/`,
  );
}

function parseViewport(text: string) {
  const [, width, height] = /^([1-9]\d{1,3})[x×]([1-9]\d{1,3})$/i.exec(text) ?? [];
  if (!width) throw new Error(`--viewport needs a size such as 360x740, not "${text}"`);
  return { width: Number(width), height: Number(height) };
}

function parseTimeout(text: string): number {
  const seconds = Number(text.replace(/s$/, ''));
  if (seconds >= 1 && seconds <= LONGEST_TIMEOUT) return seconds * 1000;
  throw new Error(`--timeout needs a number of seconds from 1 to ${LONGEST_TIMEOUT}, not "${text}"`);
}

/** Found out first, since the visits cannot be repeated for free. */
async function assertWritable(file: string): Promise<void> {
  const existing = await stat(file).catch(() => undefined);
  if (!file || existing?.isDirectory()) throw new Error('--report needs the name of a file');
  await access(existing ? file : dirname(file), constants.W_OK).catch((error: NodeJS.ErrnoException) => {
    throw new Error(`--report cannot write ${file} (${error.code})`);
  });
}

function unchecked(url: string, reason: string): PageResult {
  return { url, verdict: 'not checked', reason, slots: [], findings: [], warnings: [] };
}

async function checkOrExplain(url: string, options: CheckOptions): Promise<PageResult> {
  // Imported here, so that the other commands start without it.
  const { checkPage } = await import('./check-page.js');
  try {
    return await checkPage(url, options);
  } catch (error) {
    if (error instanceof NoBrowser) throw error;
    const [message] = (error as Error).message.split('\n');
    return unchecked(url, error instanceof CannotTell ? `it ${message}` : `the check has failed: ${message}`);
  }
}

/** Resolves with the exit status, and rejects for a mistake in the command. */
export async function runCheck(args: string[]): Promise<number> {
  const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
  const urls = [...new Set(positionals.map(parseUrl))];
  if (!urls.length) throw new Error('name at least one URL');
  const settings = {
    viewport: parseViewport(values.viewport),
    timeLimit: parseTimeout(values.timeout),
    wantsScreenshots: values.report !== undefined,
  };
  if (values.report !== undefined) await assertWritable(values.report);

  const pages: PageResult[] = [];
  let browsers: Browsers | undefined;
  try {
    browsers = await findBrowsers();
    for (const url of urls) {
      pages.push(await checkOrExplain(url, { ...settings, browsers }));
      if (!values.json) console.log(pageText(pages.at(-1)!));
    }
    if (!values.json && pages.length > 1) console.log(totals(pages));
  } catch (error) {
    if (!(error instanceof NoBrowser)) throw error;
    console.error(`deferred-slot: ${error.message}`);
    pages.push(...urls.slice(pages.length).map((url) => unchecked(url, error.message)));
  } finally {
    await browsers?.close();
  }

  const status = exitStatus(pages);
  const withoutScreenshots = pages.map((page) => ({ ...page, screenshots: undefined }));
  if (values.json) console.log(JSON.stringify({ status, pages: withoutScreenshots }, undefined, 2));
  if (values.report) await writeFile(values.report, htmlReport(pages));
  return status;
}
