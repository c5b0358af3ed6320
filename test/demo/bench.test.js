import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { test } from 'node:test';
import { check } from 'prettier';
import { USUAL_CASES } from '../../bench/cases.js';
import { readOptions } from '../../bench/options.js';
import { ThinLine } from '../../bench/phone/thin-line.js';
import { headline, report } from '../../bench/report.js';
import { toSample } from '../../bench/sample.js';
import { TARGETS } from '../../bench/targets.js';
import { listen } from '../../demo/network/index.js';

const PAGE = { articleShown: 50, largestPaint: 60, load: 100, layoutShift: 0, blockingTime: 7 };
const visitWith = (ads, changes = {}, expectedAds = 1) => toSample({ ...PAGE, ads, ...changes }, expectedAds, 30);
const namesFor = (...args) => readOptions(args).cases.map(({ name }) => name);

/** The cells of the row that starts with `first`. */
function rowOf(markdown, first) {
  const rows = markdown.split('\n').map((line) => line.split('|').slice(1, -1));
  return rows.map((cells) => cells.map((cell) => cell.trim())).find(([cell]) => cell === first);
}

async function verdictOn(target, samplesByCase) {
  const markdown = await report(new Map(Object.entries(samplesByCase)), '');
  return rowOf(markdown, `\`${target}\``).slice(2);
}

test('a run with no filter judges every target, and prints tables that the formatter leaves alone', async () => {
  const results = new Map(USUAL_CASES.map(({ name }) => [name, [visitWith({ a: 400 })]]));
  const markdown = await report(results, 'A browser.');
  for (const { name } of TARGETS) assert.ok(rowOf(markdown, `\`${name}\``), name);
  assert.ok(await check(markdown, { parser: 'markdown' }));
  assert.deepEqual(rowOf(await headline(results), 'inline'), ['inline', '50', '400', '50', '400', '400', '50', '400']);
});

test('every layout is timed from the navigation, and a missing ad is "never"', async () => {
  const results = new Map([
    ['1x healthy inline', [visitWith({ a: 300 }, { load: undefined }, 2)]],
    ['1x healthy deferred-slot', [700, 500, 600, 900, 400].map((last) => visitWith({ a: 350, b: last }, {}, 2))],
  ]);
  const markdown = await report(results, '');
  assert.deepEqual(rowOf(markdown, 'inline').slice(3), ['7', '0.000', '300', 'never']);
  assert.deepEqual(rowOf(markdown, 'deferred-slot').slice(5), ['350', '600 (500–700)']);
  assert.equal(await headline(results), undefined);
});

test('a target is a ratio, a delay or a figure, beside its limit', async () => {
  const fourScripts = (ours, inline) => ({
    '1x four scripts deferred-slot': [visitWith(ours)],
    '1x four scripts inline': [visitWith(inline)],
  });
  const met = await verdictOn('look-ahead', fourScripts({ a: 440 }, { a: 400 }));
  assert.deepEqual(met, ['440 against 400', '1.10×', '1.20×', 'met']);
  const withNoBaseline = await verdictOn('look-ahead', fourScripts({ a: 440 }, {}));
  assert.deepEqual(withNoBaseline, ['440 against never', 'none', '1.20×', '**missed**']);

  const paint = await verdictOn('paint', {
    '1x healthy deferred-slot': [visitWith({ a: 400 }, { largestPaint: 80 })],
    '1x healthy no ads': [visitWith({}, {}, 0)],
  });
  assert.deepEqual(paint, ['80 against 60', '+20 ms', '+16.7 ms', '**missed**']);

  const warm = await verdictOn('warm', { '1x plain tags deferred-slot warm=fetch': [visitWith({ a: 350 })] });
  assert.deepEqual(warm, ['', '250 ms', '260 ms', 'met']);
});

test('processor time counts from what the page with no ads takes', async () => {
  const taking = (ms) => [toSample({ ...PAGE, ads: {} }, 0, ms)];
  const verdict = await verdictOn('cpu', {
    '1x cpu no ads': taking(40),
    '1x cpu postscribe': taking(120),
    '1x cpu deferred-slot': taking(200),
  });
  assert.deepEqual(verdict, ['160 against 80', '2.00×', '1.50×', '**missed**']);
});

test('the thin line delivers every byte, and no sooner than its hosts’ shared bandwidth allows', async (t) => {
  const body = randomBytes(20_000);
  const server = await listen((_request, response) => response.end(body));
  const line = new ThinLine({ bytesPerSecond: 200_000, roundTrip: 25 });
  const relays = await Promise.all([line.relayTo(server.origin), line.relayTo(server.origin)]);
  t.after(() => Promise.all([server, ...relays].map((one) => one.close())));

  const start = performance.now();
  const answers = await Promise.all(relays.map(async ({ origin }) => (await fetch(origin)).arrayBuffer()));
  assert.deepEqual(
    answers.map((answer) => Buffer.from(answer)),
    [body, body],
  );
  // Four round trips and 40 kB take 300 ms. A busy machine can only add to that.
  assert.ok(performance.now() - start > 280);
});

test('filters choose cases by name or by target', () => {
  assert.deepEqual(namesFor('--only', '4x slow (inline|frames)'), ['4x slow inline', '4x slow frames']);
  assert.deepEqual(namesFor('--target', 'now', '--only', '1x hero inline'), [
    '1x hero inline',
    '1x hero deferred-slot when=now',
  ]);
});

test('a bad argument is named', () => {
  assert.throws(() => readOptions(['--runs', '0']), /--runs takes a whole number from 1, not "0"/);
  assert.throws(() => readOptions(['--only', 'fast']), /--only "fast" matches no case/);
  assert.throws(() => readOptions(['--target', 'fast']), /--target is "fast", but must be one of look-ahead/);
});
