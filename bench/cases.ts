import { type Scenario, SCENARIOS } from './scenarios.js';

/** One scenario in one layout, at one speed of the CPU. */
export interface Case {
  /** As `1x healthy inline`. */
  name: string;
  /** How many times slower the CPU is made. */
  throttling: number;
  scenario: Scenario;
  layout: string;
}

function everyCase(): Case[] {
  const cases: Case[] = [];
  for (const throttling of [1, 4]) {
    for (const [scenarioName, scenario] of Object.entries(SCENARIOS)) {
      for (const layout of Object.keys(scenario.layouts)) {
        cases.push({ name: `${throttling}x ${scenarioName} ${layout}`, throttling, scenario, layout });
      }
    }
  }
  return cases;
}

export const CASES = everyCase();

/** Visiting every case takes too long, so a run with no filter keeps to these. */
const USUAL = [
  /^1x (healthy|hero|500 slots) /,
  /^1x (four scripts|one dead) (?!no ads)/,
  /^1x plain tags deferred-slot( warm=fetch)?$/,
  /^4x healthy (no ads|frames|deferred-slot)$/,
  /^4x 50 slots /,
];

export const USUAL_CASES = CASES.filter(({ name }) => USUAL.some((pattern) => pattern.test(name)));
