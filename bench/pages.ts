// Compares ways of running the same ads, and prints the results as Markdown. docs/benchmark.md gives the method.
import puppeteer from 'puppeteer-core';
import { chromiumOptions } from '../scripts/browsers.js';
import { type Options, readOptions } from './options.js';
import { headline, report } from './report.js';
import type { Results } from './sample.js';
import { startSite } from './site.js';
import { visit } from './visit.js';

function optionsOrExit(): Options {
  try {
    return readOptions(process.argv.slice(2));
  } catch (error) {
    console.error((error as Error).message);
    process.exit(2);
  }
}

const { runs, cases } = optionsOrExit();
const site = await startSite(cases);
const browser = await puppeteer.launch({ ...chromiumOptions(), networkEnabled: false });

// Each run visits every case, so that a busy moment on the machine falls on all of them alike.
const results: Results = new Map(cases.map(({ name }) => [name, []]));
for (let run = 1; run <= runs; run++) {
  console.error(`run ${run} of ${runs}`);
  for (const one of cases) {
    const sample = await visit(browser, site, one);
    results.get(one.name)!.push(sample);
  }
}
const conditions = `${await browser.version()}, ${runs} ${runs === 1 ? 'run' : 'runs'}.`;
await Promise.all([browser.close(), site.close()]);

process.stdout.write(await report(results, conditions));
const forReadme = await headline(results);
if (forReadme) console.error(`\nFor the README:\n\n${forReadme}`);
