import type { BrowserContext, Frame, Page } from 'puppeteer-core';
import { PROBE, type Probe, probeSource, type Tape } from '../in-page/probe.js';

export interface Viewport {
  width: number;
  height: number;
}

export interface Tab {
  page: Page;
  /** What the page's scripts have thrown. */
  errors: string[];
  /** What the loader has said in the console. */
  warnings: string[];
}

// The last names the call that has started a script, which is another in a slot.
const ERROR_PREFIXES =
  /^(Uncaught (\(in promise\) )?|\w*Error: |Failed to (execute|set the) '\w+'( property)? on '\w+': )+/;
const LOADER_PREFIX = 'deferred-slot: ';

export async function openTab(context: BrowserContext, viewport: Viewport, tape?: Tape): Promise<Tab> {
  const page = await context.newPage();
  const tab: Tab = { page, errors: [], warnings: [] };
  page.on('pageerror', (error) => {
    const message = error instanceof Error ? error.message : String(error);
    tab.errors.push(message.split('\n')[0]!.replace(ERROR_PREFIXES, ''));
  });
  page.on('console', (message) => {
    if (message.text().startsWith(LOADER_PREFIX)) tab.warnings.push(message.text().slice(LOADER_PREFIX.length));
  });
  page.on('dialog', (dialog) => dialog.dismiss().catch(() => {}));
  await page.setViewport(viewport);
  await page.setBypassServiceWorker(true);
  await page.evaluateOnNewDocument(probeSource(tape));
  return tab;
}

/** Calls a method of the probe in a frame. */
export async function ask<Name extends keyof Probe>(frame: Frame, name: Name, ...args: Parameters<Probe[Name]>) {
  // Not by `frame.evaluate(function)`, whose text a compiler may have changed.
  const result = await frame.evaluate(`${PROBE}.${name}(...${JSON.stringify(args)})`);
  return result as Awaited<ReturnType<Probe[Name]>>;
}

/** Asks each frame that is there to answer: one may be on its way in or out, or never load. */
export async function askFrames<Name extends keyof Probe>(
  frames: Frame[],
  name: Name,
  ...args: Parameters<Probe[Name]>
) {
  const answers = await Promise.allSettled(
    frames.filter((frame) => frame.url()).map((frame) => ask(frame, name, ...args)),
  );
  return answers.flatMap((answer) => (answer.status === 'fulfilled' ? [answer.value] : []));
}
