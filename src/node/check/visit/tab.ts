import type { BrowserContext, Page } from 'puppeteer-core';
import { type ProbeOptions, probeSource } from '../in-page/probe.js';
import { Frames } from './frames.js';

export interface Viewport {
  width: number;
  height: number;
}

export interface Tab {
  page: Page;
  frames: Frames;
  /** What the page's scripts have thrown. */
  errors: string[];
  /** What the loader has said in the console. */
  warnings: string[];
}

// The browser's "Failed to execute" names the call that started a script, and in a slot that is another call.
const ERROR_PREFIXES =
  /^(Uncaught (\(in promise\) )?|\w*Error: |Failed to (execute|set the) '\w+'( property)? on '\w+': )+/;
const LOADER_PREFIX = 'deferred-slot: ';

export async function openTab(context: BrowserContext, viewport: Viewport, probe: ProbeOptions): Promise<Tab> {
  const page = await context.newPage();
  const errors: string[] = [];
  const warnings: string[] = [];
  page.on('pageerror', (error) => {
    const message = error instanceof Error ? error.message : String(error);
    errors.push(message.split('\n')[0]!.replace(ERROR_PREFIXES, ''));
  });
  page.on('console', (message) => {
    if (message.text().startsWith(LOADER_PREFIX)) warnings.push(message.text().slice(LOADER_PREFIX.length));
  });
  page.on('dialog', (dialog) => dialog.dismiss().catch(() => {}));
  const [frames] = await Promise.all([
    Frames.of(page),
    page.setViewport(viewport),
    page.setBypassServiceWorker(true),
    page.evaluateOnNewDocument(probeSource(probe)),
  ]);
  return { page, frames, errors, warnings };
}
