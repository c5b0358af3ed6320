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
  // A service worker would answer at a time of its own choosing. It is not bypassed before there is one, since Chromium
  // then discards what it has preloaded for a written script, and requests that ad twice.
  context.on('targetcreated', (target) => {
    if (target.type() === 'service_worker') page.setBypassServiceWorker(true).catch(() => {});
  });
  const [frames] = await Promise.all([
    Frames.of(page),
    page.setViewport(viewport),
    page.evaluateOnNewDocument(probeSource(probe)),
  ]);
  return { page, frames, errors, warnings };
}
