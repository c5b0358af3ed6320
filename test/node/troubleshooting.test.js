import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { describe, it } from 'node:test';
import ts from 'typescript';
import { ADVICE } from '../../src/browser/inspector/advice-table.ts';

const SOURCE = new URL('../../src/browser/', import.meta.url);
const page = readFileSync(new URL('../../docs/troubleshooting.md', import.meta.url), 'utf8');

/** The fixed words of a message, without the parts that are filled in. */
function wordsIn(node) {
  if (ts.isStringLiteralLike(node) || ts.isTemplateLiteralToken(node)) return node.text;
  let words = '';
  node.forEachChild((child) => {
    words += wordsIn(child);
  });
  return words;
}

/** The message of each call that warns. One with hardly any words of its own only passes a message on. */
function warningsIn(node) {
  const found = [];
  if (ts.isCallExpression(node) && /(^|\.)warn(About)?$/.test(node.expression.getText()) && node.arguments.length) {
    const words = wordsIn(node.arguments.at(-1));
    if (words.split(' ').length > 4) found.push(words);
  }
  node.forEachChild((child) => {
    found.push(...warningsIn(child));
  });
  return found;
}

describe('the troubleshooting page', () => {
  it('gives each code once, with the inspector’s advice', () => {
    const rows = [...page.matchAll(/^\| `([a-z-]+)` +\| (.*?) +\|$/gm)].map(([, code, advice]) => [code, advice]);
    assert.deepEqual(Object.fromEntries(rows), ADVICE);
    assert.equal(rows.length, Object.keys(ADVICE).length);
  });

  const quoted = [...page.matchAll(/^\| “(.*?)” +\|/gm)].map(([, words]) => words);
  const warnings = readdirSync(SOURCE, { recursive: true })
    .filter((path) => path.endsWith('.ts'))
    .flatMap((path) =>
      warningsIn(ts.createSourceFile(path, readFileSync(new URL(path, SOURCE), 'utf8'), ts.ScriptTarget.Latest, true)),
    );

  it('quotes each warning that the loader can give', () => {
    assert.ok(warnings.length > 10);
    assert.deepEqual(
      warnings.filter((warning) => !quoted.some((words) => warning.includes(words))),
      [],
    );
  });

  it('quotes no warning that the loader cannot give', () => {
    assert.deepEqual(
      quoted.filter((words) => !warnings.some((warning) => warning.includes(words))),
      [],
    );
  });
});
