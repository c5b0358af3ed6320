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
  /^4x phone /,
  /^1x (zones|four scripts|one dead) (inline|postscribe|frames|deferred-slot)$/,
  /^1x plain tags deferred-slot( warm=fetch)?$/,
  /^1x cpu (no ads|inline|postscribe|deferred-slot)$/,
  /^1x lookups (no ads|deferred-slot)$/,
  /^1x rest /,
  /^4x 50 slots /,
];

export const USUAL_CASES = CASES.filter(({ name }) => USUAL.some((pattern) => pattern.test(name)));
