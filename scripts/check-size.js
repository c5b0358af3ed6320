// Each classic script has a recorded size. There is no ceiling: a commit that needs more runs `npm run size -- --record`.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';

const RECORD = 'sizes.json';
/** Versions of zlib differ by a few bytes on the same input. */
const TOLERANCE = 32;

const entries = readdirSync('dist').filter((name) => name.endsWith('.js'));
const sizes = Object.fromEntries(
  entries.map((name) => [name, gzipSync(readFileSync(`dist/${name}`), { level: 9 }).length]),
);
if (process.argv.includes('--record')) writeFileSync(RECORD, `${JSON.stringify(sizes, null, 2)}\n`);

/** @type {Record<string, number>} */
const recorded = JSON.parse(readFileSync(RECORD, 'utf8'));

/**
 * @param {string} name
 * @param {number} size
 */
function problemWith(name, size) {
  const figure = recorded[name] ?? 0;
  if (Math.abs(size - figure) > TOLERANCE)
    return `but ${figure} is recorded. If that is meant: npm run size -- --record`;
  return undefined;
}

for (const [name, size] of Object.entries(sizes)) {
  const problem = problemWith(name, size);
  console.log(`dist/${name} is ${size} bytes gzipped${problem ? `, ${problem}` : ''}`);
  if (problem) process.exitCode = 1;
}
