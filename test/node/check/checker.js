import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { resolve } from 'node:path';
import { after } from 'node:test';
import { checkPage } from '../../../src/node/check/check-page.ts';
import { pageText } from '../../../src/node/check/output/text.ts';
import { findBrowsers } from '../../../src/node/check/visit/browser.ts';

/**
 * Gives the function that checks one page. In its result, `printed` is what the terminal would show, and `text` is
 * that without each slot's host and line.
 */
export function checker() {
  let browsers;
  after(() => browsers?.close());
  return async (url, options) => {
    browsers ??= await findBrowsers();
    const result = await checkPage(url, {
      browsers,
      viewport: { width: 1000, height: 700 },
      timeLimit: 60_000,
      ...options,
    });
    const printed = pageText(result);
    return { ...result, printed, text: printed.replace(/(?<=slot \S+) \([^)]*\)/g, '') };
  };
}

export function assertEachOnce(requests) {
  assert.deepEqual(requests, [...new Set(requests)]);
}

/** Runs the built command. `finished` has its `status`, `stdout` and `stderr`. */
export function start(words, { env, cwd, nodeOptions = [] } = {}) {
  let child;
  const finished = new Promise((done) => {
    const all = [...nodeOptions, resolve('dist/module/cli.js'), ...words];
    child = execFile(process.execPath, all, { env: { ...process.env, ...env }, cwd }, (error, stdout, stderr) =>
      done({ status: error?.code ?? error?.signal ?? 0, stdout, stderr }),
    );
  });
  return { child, finished };
}

export const command = (words, options) => start(words, options).finished;
