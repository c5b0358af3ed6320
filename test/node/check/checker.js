import assert from 'node:assert/strict';
import { after } from 'node:test';
import { checkPage } from '../../../src/node/check/check-page.ts';
import { pageText } from '../../../src/node/check/output/text.ts';
import { findBrowsers } from '../../../src/node/check/visit/browser.ts';

/** Gives the function that checks one page. In its result, `text` is what the terminal would show. */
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
    return { ...result, text: pageText(result) };
  };
}

export function assertEachOnce(requests) {
  assert.deepEqual(requests, [...new Set(requests)]);
}
