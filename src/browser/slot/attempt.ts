import { runTag } from '../engine/run-tag.js';
import { tagReport, timeSpan } from '../engine/tag-report.js';
import { onAbort, type Signal, span } from '../lib/waiting.js';
import { setting as readSetting, slotName } from '../settings/settings.js';
import { writerNamed } from '../writers/registry.js';
import { slotLabel } from './connected-slots.js';
import type { Outcome } from './outcome/judge.js';
import { Referee } from './outcome/referee.js';
import type { AttemptReport } from './report.js';
import type { Source } from './sources.js';
import type { Stage } from './stage.js';

/** One tag's try at filling a slot: it runs the writer, and has a referee follow it to its outcome. */
export interface Attempt {
  source: Source;
  report(): AttemptReport;
  noFill(): void;
  abandon(): void;
}

/** `onOutcome` is given the first outcome, and each later change of it. */
export function startAttempt(
  slot: HTMLElement,
  source: Source,
  stage: Stage,
  runSignal: Signal,
  onOutcome: (outcome: Outcome) => void,
): Attempt {
  const signal = span(runSignal);
  const { html, trusted, setting } = source;
  const start = performance.now();
  let end: number | undefined;
  const referee = new Referee({
    slot,
    signal,
    timeout: setting('timeout'),
    settle: setting('settle'),
    isBoxless: setting('layout') === 'contents',
    onShow: () => stage.reveal(),
    onOutcome(outcome) {
      end = performance.now();
      onOutcome(outcome);
    },
  });

  const writerName = trusted ? (setting('isolate') ?? setting('writer')) : 'native';
  const tag = runTag(writerNamed(writerName), {
    html,
    signal,
    ready: setting('ready'),
    timeLeft: () => referee.clock.timeLeft(),
    label: slotLabel(slot),
    isUnordered: !readSetting(slot, 'after'),
    inert: !trusted,
    title: slot.title || `Advertisement ${slotName(slot)}`,
    place(element) {
      referee.setContent(element);
      stage.place(element, source, signal);
    },
    onProgress: referee.onChange,
  });
  referee.follow(tag);
  onAbort(signal, () => {
    end ??= performance.now();
  });

  return {
    source,
    abandon: signal.end,
    noFill: () => tag.update({ saidNoAd: true }),
    report: () => ({
      state: referee.outcome?.state ?? 'loading',
      code: referee.outcome?.code ?? 'running',
      reason: referee.outcome?.reason ?? '',
      ...timeSpan(start, end ?? performance.now()),
      ...tagReport(tag.progress, end),
    }),
  };
}
