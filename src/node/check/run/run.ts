import { constants } from 'node:os';
import { printable } from '../output/text.js';
import { findBrowsers, NoBrowser } from '../visit/browser.js';
import { CannotTell } from '../visit/cannot-tell.js';
import type { VisitOptions } from '../visit/visit.js';
import type { Settings } from './options.js';
import { Progress } from './progress.js';
import type { Target } from './targets.js';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

export interface PageOptions extends VisitOptions {
  wantsScreenshots?: boolean;
  /** Is told of each step as it begins. */
  onStep?(step: string): void;
}

/** What a command has while it visits pages. */
export interface Run {
  optionsFor(target: Target): PageOptions;
  print(text: string): void;
  /** Why a page could not be judged. It throws the error again if no other page could be either. */
  explain(error: unknown): string;
}

export function reasonFor(error: unknown): string {
  const [message] = (error as Error).message.split('\n');
  return error instanceof CannotTell ? `it ${message}` : `the visit has failed: ${message}`;
}

/**
 * Has `work` visit the targets, and closes the browsers afterwards, also when the user interrupts it.
 * Where there is no browser, it says so and resolves with that reason.
 */
export async function withBrowsers(
  settings: Settings,
  targets: Target[],
  work: (run: Run) => Promise<void>,
): Promise<{ noBrowser?: string }> {
  const { viewport, timeLimit, cookies, headers, report, acceptsAnyCertificate } = settings;
  const interruption = new AbortController();
  const { signal } = interruption;
  const interrupt = (name: NodeJS.Signals) => interruption.abort(name);
  const interrupted = new Promise((resolve) => signal.addEventListener('abort', resolve));
  const progress = new Progress();
  let browsers: VisitOptions['browsers'] | undefined;

  const run: Run = {
    optionsFor(target) {
      const count = targets.length > 1 ? `page ${targets.indexOf(target) + 1} of ${targets.length}, ` : '';
      return {
        browsers: browsers!,
        viewport,
        timeLimit,
        access: { cookies, headers, login: target.login },
        wantsScreenshots: report !== undefined,
        onStep(step) {
          signal.throwIfAborted();
          progress.show(`${count}${step}: ${target.file ?? target.url}`);
        },
      };
    },
    print(text) {
      progress.clear();
      if (!signal.aborted) console.log(text);
    },
    explain(error) {
      if (error instanceof NoBrowser || signal.aborted) throw error;
      return reasonFor(error);
    },
  };

  for (const name of SIGNALS) process.on(name, interrupt);
  try {
    browsers = await findBrowsers({ acceptsAnyCertificate, signal });
    await Promise.race([work(run), interrupted]);
    return {};
  } catch (error) {
    if (!(error instanceof NoBrowser)) throw error;
    progress.clear();
    console.error(`deferred-slot: ${printable(error.message)}`);
    return { noBrowser: error.message };
  } finally {
    progress.clear();
    await browsers?.close();
    // Shells expect this status of a command that a signal has ended.
    if (signal.aborted) process.exit(128 + constants.signals[signal.reason as NodeJS.Signals]);
    for (const name of SIGNALS) process.off(name, interrupt);
  }
}
