import type { ReactiveController } from '@lit/reactive-element';
import { slotIsLive } from '../gates/page-ready.js';
import { triggered } from '../gates/triggers.js';
import { onChangeOf } from '../lib/changes.js';
import { afterThisTask, nextTask } from '../lib/next-task.js';
import { type Signal, span, until } from '../lib/waiting.js';
import { checkSettings, setting, warnAbout } from '../settings/settings.js';
import { slotsSettled } from './after.js';
import { setConnected } from './connected-slots.js';
import { describeSlot, type SlotDescription } from './description.js';
import { emit } from './events.js';
import { undoParagraphs } from './filtered-markup.js';
import { inHeadOrder } from './head/head-first.js';
import { viewableFor } from './outcome/viewability.js';
import type { SlotReport, SlotState, WaitingCode } from './report.js';
import { restoreTemplates } from './restore-templates.js';
import { type RunHost, type RunRecord, startRun } from './run.js';
import type { Slot } from './slot.js';
import { createBox } from './space/box.js';
import { collapseUnseen } from './space/collapse.js';
import { createStage } from './stage.js';
import { warmUp } from './warm.js';

const VIEWABLE_TIME = 1000;

const TRIGGER_CODES = {
  now: 'page-load',
  load: 'page-load',
  idle: 'idle',
  visible: 'visible',
  interaction: 'interaction',
  manual: 'load-call',
} as const;

/** `armed` waits for the trigger; `active` is past it; `cancelled` waits for `load()`. */
type Phase = 'detached' | 'armed' | 'active' | 'cancelled';

/** A slot's life: when a run starts and ends, and the state, promise and events by which the page follows it. */
export interface SlotController extends ReactiveController {
  state: SlotState;
  waitingFor: string;
  code: WaitingCode | '';
  settled: Promise<SlotReport>;
  report(): SlotReport;
  describe(): SlotDescription;
  load(): void;
  reload(): void;
  cancel(): void;
  noFill(): void;
  /** An observed attribute, or the `tag` property, has a new value. */
  onChange(name: string): void;
}

export function controlSlot(slot: Slot): SlotController {
  const box = createBox(slot);
  const stage = createStage(slot, box, recover);
  let phase: Phase = 'detached';
  let running = span();
  /** Ends when the state changes: what is watched for one outcome does not carry over to the next. */
  let outcome = running;
  let record: RunRecord = { tried: [], written: [] };
  let resolveSettled: ((report: SlotReport) => void) | undefined;
  /** False once the ad has been brought back, so that whatever removes it each time cannot cause a loop of requests. */
  let mayRecover = true;

  function newPromise(): Promise<SlotReport> {
    return new Promise((resolve) => {
      resolveSettled = resolve;
    });
  }

  function enter(state: SlotState, waitingFor = '', code?: WaitingCode): void {
    outcome.end();
    outcome = span(running);
    // A promise that is still open carries over to the next run, so that whoever holds it gets that run's report.
    if (!resolveSettled) controller.settled = newPromise();
    controller.state = state;
    controller.waitingFor = waitingFor;
    controller.code = code ?? '';
    showState();
    if (state === 'loading') box.collapse(false);
  }

  function showState(): void {
    slot.setAttribute('state', controller.state);
    slot.ariaBusy = controller.state === 'loading' ? 'true' : null;
  }

  /** Content that the page has removed cannot be put back, since its frames are gone. The tags may be new, too. */
  function recover(): void {
    if (!stage.isContentLost()) return;
    if (mayRecover) begin('active');
    else warnAbout(slot, 'removed again: call reload()');
    mayRecover = false;
  }

  /** The page has removed or changed the `state` attribute, as a morph to the server's markup does. */
  function onStateOverwritten(): void {
    mayRecover = true;
    // The morph is not over until the page's code has returned.
    queueMicrotask(() => {
      showState();
      // A run that waits for consent has read its tags already.
      if (phase === 'active' && controller.state === 'pending') begin(phase);
      else recover();
    });
  }

  function deliverReport(): SlotReport {
    const report = controller.report();
    resolveSettled?.(report);
    resolveSettled = undefined;
    return report;
  }

  const runHost: RunHost = {
    enter,
    restart: () => begin('active'),

    onBlank() {
      if (setting(slot, 'collapse')) collapseUnseen(slot, box, outcome);
    },

    settle(state) {
      enter(state);
      const report = deliverReport();
      const signal = outcome;
      const refresh = setting(slot, 'refresh');
      if (state === 'filled') viewableFor(slot, VIEWABLE_TIME, false, signal).then(() => emit(slot, 'slot-viewable'));
      if (refresh) {
        // An ad that the reader is using stays.
        viewableFor(slot, refresh, true, signal)
          .then(() => until(signal, () => !slot.matches(':focus-within')))
          .then(controller.reload);
      }
      performance.measure(`deferred-slot:${slot.name}`, {
        start: report.attempts[0]?.start ?? performance.now(),
        detail: { state },
      });
      emit(slot, 'slot-settle', report);
    },
  };

  /** Ends the present run, and if the new phase calls for it, starts another. */
  async function begin(next: Phase, keepAsPreviousAd?: boolean): Promise<void> {
    phase = next;
    const previous = running;
    running = span();
    const signal = running;
    previous.end();
    // A listener for `slot-end` has begun another.
    if (signal.aborted) return;
    record = { tried: [], written: [] };
    if (keepAsPreviousAd) stage.keepAsPreviousAd();
    else stage.removePreviousAd();
    stage.removeContent();
    enter('pending', 'load()', 'load-call');
    if (next === 'detached' || next === 'cancelled') {
      deliverReport();
      return;
    }
    // The ad that is held over ran under consent that may be the one withdrawn.
    onChangeOf('consent', signal, stage.removePreviousAd);

    // Leaves time for `configure`, and for a framework to finish building the slot.
    await afterThisTask();
    if (signal.aborted) return;
    if (!slot.isConnected) return begin('detached');
    checkSettings(slot);
    box.layOut();
    await passGates(signal);
    await nextTask();
    if (signal.aborted) return;
    stage.removeContent();
    // Parts that stand behind the slot may not have been parsed the first time.
    undoParagraphs(slot);
    startRun(slot, stage, runHost, record, signal);
  }

  async function passGates(signal: Signal): Promise<void> {
    const when = phase === 'armed' ? setting(slot, 'when') : 'now';
    controller.waitingFor = `trigger: ${when}`;
    controller.code = TRIGGER_CODES[when];
    await slotIsLive(slot, signal);
    undoParagraphs(slot);
    restoreTemplates(slot);
    // The templates, which may carry a size, have only now been parsed.
    box.layOut();

    const waiting = span(signal);
    warmUp(slot, waiting, signal);
    await inHeadOrder(slot, when, signal, (trigger) => triggered(slot, trigger, setting(slot, 'margin'), signal));
    if (signal.aborted) return;
    phase = 'active';

    const names = setting(slot, 'after');
    if (names?.length) {
      controller.waitingFor = `slots: ${names}`;
      controller.code = 'other-slots';
      await slotsSettled(slot, names, signal);
    }
    waiting.end();
  }

  const controller: SlotController = {
    state: 'pending',
    waitingFor: '',
    code: '',
    settled: newPromise(),

    report() {
      const attempts = record.tried.map(({ report }) => report());
      const last = attempts.at(-1);
      return {
        name: slot.name,
        state: controller.state,
        duration: last ? last.start + last.duration - attempts[0]!.start : 0,
        attempts,
      };
    },

    describe: () => describeSlot(slot, record),

    load() {
      if (phase !== 'active') begin('active');
    },
    reload: () => begin('active', true),
    cancel: () => begin('cancelled'),
    noFill: () => record.current?.noFill(),
    onChange(name) {
      if (name === 'state') onStateOverwritten();
      else if (name === 'tag' && phase === 'active') begin(phase);
      // The layout decides which element `visible` watches.
      else if (/when|layout/.test(name) && phase === 'armed') begin(phase);
    },
    hostUpdate: box.layOut,

    hostConnected() {
      setConnected(slot, true);
      if (phase === 'detached') begin('armed');
    },

    async hostDisconnected() {
      setConnected(slot, false);
      // A slot that is only being moved is back by the next task.
      await afterThisTask();
      if (!slot.isConnected) begin('detached');
    },
  };

  // Done this early for the copy in a page snapshot, whose old scripts Turbo would run again on inserting it.
  stage.removeContent();
  slot.shadowRoot!.onslotchange = () => restoreTemplates(slot);
  slot.addController(controller);
  return controller;
}
