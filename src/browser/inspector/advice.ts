import { hostOf } from '../lib/host-of.js';
import type { AttemptReport, SlotReport, WaitingCode } from '../slot/report.js';
import { ADVICE, type Code } from './advice-table.js';

/** A wait or a script that takes longer than this many ms is worth a word. */
const SLOW = 1000;

/** What advice needs of a slot. */
export interface Subject {
  report: SlotReport;
  code: WaitingCode | '';
  /** It is a tag in the head, for which it is usual to draw nothing. */
  isFromHead: boolean;
}

function codesOf({ code, problems, waits }: AttemptReport, { isFromHead }: Subject): Code[] {
  const causes = [...problems, ...waits.filter(({ duration }) => duration > SLOW)].map((cause) => cause.code);
  const needsNoWord = code === 'shown' || code === 'running' || (isFromHead && code === 'shows-nothing');
  const isExplained = problems.length > 0 && (code === 'script-failed' || code === 'shows-nothing');
  return needsNoWord || isExplained ? causes : [...causes, code];
}

const slowScriptsOf = ({ scripts }: AttemptReport) =>
  scripts.filter(({ ok, duration }) => ok && duration > SLOW).map(({ url }) => `${hostOf(url)} took over a second.`);

/** Plain words on why a slot is as it is. Backticks mark code. */
export function adviceFor(subject: Subject): string[] {
  const { state, attempts } = subject.report;
  const codes = attempts.flatMap((attempt) => codesOf(attempt, subject));
  if (subject.code) codes.push(subject.code);
  // A tag in a frame can post any code, and a newer loader may have more.
  const advice = codes.filter((code) => Object.hasOwn(ADVICE, code)).map((code) => ADVICE[code]);
  advice.push(...attempts.flatMap(slowScriptsOf));
  if (state === 'empty' && !attempts.length) advice.push('The slot has no tag, or no tag’s `media` matches.');
  return [...new Set(advice)];
}
