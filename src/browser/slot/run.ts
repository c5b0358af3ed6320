import { tagReport, timeSpan } from '../engine/tag-report.js';
import { emptyStatus } from '../engine/tag-status.js';
import { consentAnswered, consentFor } from '../gates/consent/consent.js';
import { onChangeOf } from '../lib/changes.js';
import { nextTask } from '../lib/next-task.js';
import type { Signal } from '../lib/waiting.js';
import { BAD_VALUE } from '../settings/settings.js';
import { type Attempt, startAttempt } from './attempt.js';
import { emit } from './events.js';
import { matchingSources } from './media.js';
import type { AttemptCode } from './outcome/attempt-code.js';
import { type AttemptReport, isFailure, type SlotReport, type SlotState, type WaitingCode } from './report.js';
import type { Slot } from './slot.js';
import { readFallback, type Source } from './sources.js';
import type { Stage } from './stage.js';

/** What a run asks of its slot's controller. */
export interface RunHost {
  wait(code: WaitingCode, waitingFor: string): void;
  startLoading(): void;
  settle(state: SlotState): void;
  /** Called when neither a tag nor the fallback shows anything. */
  onBlank(): void;
  restart(): void;
}

/** What a run has done so far. */
export interface RunRecord {
  /** The tags that have had their try, in order. The fallback is not among them. */
  tried: { source: Source; report(): AttemptReport }[];
  /** The templates, or for a `tag` string the slot, whose markup has been written. */
  written: Element[];
  current?: Attempt;
}

export const emptyRecord = (): RunRecord => ({ tried: [], written: [] });

export function reportOf({ name, state }: Slot, { tried }: RunRecord): SlotReport {
  const attempts = tried.map(({ report }) => report());
  const last = attempts.at(-1);
  return { name, state, duration: last ? last.start + last.duration - attempts[0]!.start : 0, attempts };
}

/** One pass over a slot's tags: each is tried in turn until one fills, and after the last comes the fallback. */
export function startRun(slot: Slot, stage: Stage, host: RunHost, record: RunRecord, signal: Signal): void {
  const hasFallback = slot.querySelector(':scope>[slot=fallback]');
  const refused: Source[] = [];
  let hasStarted = false;

  const sources = matchingSources(slot, signal, () => host.restart());

  /** A withdrawal removes the ad. A grant runs a refused tag, unless another has filled the slot. */
  function reviewConsent(): void {
    const withdrawn = record.current && !consentFor(record.current.source.needs);
    const granted = isFailure(slot.state) && refused.some(({ needs }) => consentFor(needs));
    if (!signal.aborted && (withdrawn || granted)) host.restart();
  }

  function settle(state: SlotState, { isBlank }: { isBlank: boolean }): void {
    stage.removePreviousAd();
    host.settle(state);
    if (isBlank && !signal.aborted) host.onBlank();
    reviewConsent();
  }

  function discardAttempt(): void {
    record.current?.abandon();
    record.current = undefined;
    stage.removeContent();
  }

  function block(source: Source, code: AttemptCode, reason: string): Promise<void> {
    const now = performance.now();
    const report = (): AttemptReport => ({
      state: 'blocked',
      code,
      reason,
      ...timeSpan(now, now),
      ...tagReport(emptyStatus()),
    });
    record.tried.push({ source, report });
    return tryNext('blocked');
  }

  async function tryNext(lastState: SlotState): Promise<void> {
    // A listener that heard the last tag end may have ended this run.
    if (signal.aborted) return;
    const source = sources.shift();
    if (!source) return showFallback(lastState);
    if (!source.trusted) return block(source, 'nonce-missing', "the template lacks the page's nonce");

    const { needs } = source;
    while (consentFor(needs) === undefined) {
      host.wait('consent', `consent: ${needs.names}`);
      await consentAnswered(needs, signal);
      await nextTask();
      if (signal.aborted) return;
    }
    if (!hasStarted && consentFor(needs)) {
      hasStarted = emit(slot, 'slot-start');
      if (!hasStarted) slot.cancel();
    }
    if (signal.aborted) return;
    if (!consentFor(needs)) {
      refused.push(source);
      return block(
        source,
        needs.names.includes(BAD_VALUE) ? 'consent-setting-invalid' : 'consent-refused',
        `consent refused: ${needs.names}`,
      );
    }

    host.startLoading();
    record.written.push(source.origin);
    record.current = startAttempt(slot, source, stage, signal, ({ state, final }) => {
      // With nothing else to show, a failed tag is kept and may still fill.
      const isKept = !final && !hasFallback && !sources.length;
      if (state === 'filled' || isKept) return settle(state, { isBlank: state !== 'filled' });
      discardAttempt();
      tryNext(state);
    });
    record.tried.push({ source, report: record.current.report });
  }

  function showFallback(state: SlotState): void {
    const fallback = readFallback(slot);
    if (fallback && !consentFor(fallback.needs)) refused.push(fallback);
    else if (fallback) {
      record.written.push(fallback.origin);
      record.current = startAttempt(slot, fallback, stage, signal, ({ state, final }) => {
        if (final) discardAttempt();
        if (state !== 'filled') host.onBlank();
      });
    }
    settle(state, { isBlank: fallback ? !record.current : !hasFallback });
  }

  onChangeOf('consent', signal, reviewConsent);
  tryNext('empty');
}
