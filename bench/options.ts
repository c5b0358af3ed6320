import { parseArgs } from 'node:util';
import { type Case, CASES, USUAL_CASES } from './cases.js';
import { SCENARIOS } from './scenarios.js';
import { casesNeededBy, TARGETS } from './targets.js';

export interface Options {
  runs: number;
  cases: Case[];
}

function casesMatching(pattern: string): Case[] {
  const cases = CASES.filter(({ name }) => new RegExp(pattern).test(name));
  if (cases.length) return cases;
  const pages = Object.keys(SCENARIOS).join(', ');
  throw new RangeError(`--only "${pattern}" matches no case. A case is named as "1x healthy inline". Pages: ${pages}.`);
}

function casesForTarget(name: string): Case[] {
  const target = TARGETS.find((known) => known.name === name);
  if (target) return CASES.filter((one) => casesNeededBy(target).includes(one.name));
  throw new RangeError(`--target is "${name}", but must be one of ${TARGETS.map((known) => known.name).join(', ')}.`);
}

/** Throws an error that names a bad argument. */
export function readOptions(args: string[]): Options {
  const { values } = parseArgs({
    args,
    options: {
      runs: { type: 'string', default: '5' },
      only: { type: 'string', multiple: true, default: [] },
      target: { type: 'string', multiple: true, default: [] },
    },
  });
  if (!/^[1-9]\d*$/.test(values.runs))
    throw new RangeError(`--runs takes a whole number from 1, not "${values.runs}".`);

  const chosen = new Set([...values.only.flatMap(casesMatching), ...values.target.flatMap(casesForTarget)]);
  return { runs: Number(values.runs), cases: chosen.size ? [...chosen] : USUAL_CASES };
}
