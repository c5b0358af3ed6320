import type { Appearance } from '../engine/appearance.js';
import type { Progress } from '../engine/progress.js';
import { runTag } from '../engine/run-tag.js';
import { tagReport, timeSpan } from '../engine/tag-report.js';
import { isVisible, standInFor } from '../lib/stand-in.js';
import { listen, onAbort, type Signal, span } from '../lib/waiting.js';
import { setting as readSetting, slotName } from '../settings/settings.js';
import { writerNamed } from '../writers/registry.js';
import { slotLabel } from './connected-slots.js';
import { appearanceOf, holdsAnything } from './outcome/appearance.js';
import { startClock } from './outcome/clock.js';
import { isNews, judge, type Outcome } from './outcome/judge.js';
import { requestReview, type Review } from './outcome/review-queue.js';
import { watchContent } from './outcome/watch-content.js';
import type { AttemptReport } from './report.js';
import type { Source } from './sources.js';
import type { Stage } from './stage.js';

/** One tag's try at filling a slot: it runs the writer, watches the content and the clock, and has them judged. */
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
  /** Until it ends, the tag is polled and a fill can be withdrawn. */
  const trial = span(signal);
  const { html, trusted, setting } = source;
  const ready = setting('ready');
  const isBoxless = setting('layout') === 'contents';
  const start = performance.now();
  const readClock = startClock(slot, setting('timeout'), setting('settle'), trial, onChange);
  /** Missing while the writer takes its first steps. */
  let progress: Progress | undefined = undefined;
  let end: number | undefined;
  let content: HTMLElement | undefined;
  let outcome: Outcome | undefined;
  let isWatching = false;
  /** Something in a filled slot has failed to load since the last look. */
  let hasJustFailed = false;

  function onChange(): void {
    readClock(progress);
    // With no box, the ad would stand beside its placeholder or the last ad for a frame.
    requestReview(review, isBoxless);
  }

  function look(): Appearance {
    // What a runaway tag wrote is removed without ever being laid out.
    if (!content || tag.signal.aborted) return {};
    const isSure = trial.aborted && outcome?.state === 'filled';
    const appearance = tag.progress.appearance ?? appearanceOf(content, tag.progress, ready, isSure);
    if (isSure) return { ...appearance, shows: true };
    return { ...appearance, isHidden: !isVisible(standInFor(slot)) && !appearance.shows && holdsAnything(content) };
  }

  function review(): ReturnType<Review> {
    const appearance = look();
    return () => decide(appearance);
  }

  /** An ad that the reader closes has shown. */
  function onClick(): void {
    if (outcome) trial.end();
  }

  function onLoadFailure(): void {
    hasJustFailed = outcome?.state === 'filled';
  }

  /** Begun at the first look, which takes in all that came before it. */
  function watch(element: Element): void {
    isWatching = true;
    watchContent(element, signal, onChange);
    listen(element, 'click', trial, onClick, true);
    listen(element, 'error', trial, onLoadFailure, true);
  }

  function decide(appearance: Appearance): void {
    if (signal.aborted) return;
    if (content && !isWatching) watch(content);
    const reading = readClock(tag.progress, appearance);
    // An ad whose image has failed is not between two creatives, so there is nothing to wait for.
    reading.quiet ||= hasJustFailed && !appearance.shows;
    hasJustFailed = false;
    const verdict = judge(tag.progress, appearance, reading);
    if (appearance.shows && !verdict?.final) stage.reveal();

    if (verdict && isNews(verdict, outcome, reading)) {
      outcome = verdict;
      end = performance.now();
      onOutcome(verdict);
    }
    const isInDoubt = outcome?.state === 'filled' && !appearance.shows;
    if (reading.timeLeft <= 0 && !isInDoubt) trial.end();
  }

  const writerName = trusted ? (setting('isolate') ?? setting('writer')) : 'native';
  const tag = runTag(writerNamed(writerName), {
    html,
    signal,
    ready,
    timeLeft: () => readClock(progress).timeLeft,
    label: slotLabel(slot),
    isUnordered: !readSetting(slot, 'after'),
    inert: !trusted,
    title: slot.title || `Advertisement ${slotName(slot)}`,
    place(element) {
      content = element;
      stage.place(element, source, signal);
    },
    onProgress: onChange,
  });
  progress = tag.progress;
  onChange();
  onAbort(signal, () => {
    end ??= performance.now();
  });

  return {
    source,
    abandon: signal.end,
    noFill: () => tag.update({ saidNoAd: true }),
    report: () => ({
      state: outcome?.state ?? 'loading',
      code: outcome?.code ?? 'running',
      reason: outcome?.reason ?? '',
      ...timeSpan(start, end ?? performance.now()),
      ...tagReport(tag.progress, end),
    }),
  };
}
