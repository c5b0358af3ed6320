import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';

const BUDGET = 16_000;

const size = gzipSync(readFileSync('dist/deferred-slot.js')).length;
console.log(`dist/deferred-slot.js is ${size} bytes gzipped, of a budget of ${BUDGET}`);
if (size > BUDGET) process.exitCode = 1;
