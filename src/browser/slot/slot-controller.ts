import type { ReactiveController } from '@lit/reactive-element';
import { currentOwner } from '../engine/owner.js';
import { slotIsLive } from '../gates/slot-live.js';
import type { Trigger } from '../gates/triggers.js';
import { onChangeOf } from '../lib/changes.js';
import { afterThisTask, nextTask } from '../lib/next-task.js';
import { type Signal, type Span, span } from '../lib/waiting.js';
import { checkSettings, setting } from '../settings/settings.js';
import { slotsSettled } from './after.js';
import { followOutcome } from './after-outcome.js';
import { backlog } from './backlog.js';
import { describeSlot, type SlotDescription } from './description.js';
import { emit } from './events.js';
import { undoParagraphs } from './filtered-markup.js';
import { triggeredInOrder } from './head/head-first.js';
import { Recovery } from './recovery.js';
import type { SlotReport, SlotState, WaitingCode } from './report.js';
import { restoreTemplates } from './restore-templates.js';
import { emptyRecord, reportOf, type RunHost, startRun } from './run.js';
import type { Slot } from './slot.js';
import { Box } from './space/box.js';
import { collapseUnseen } from './space/collapse.js';
import { markScriptsSpent } from './spent-scripts.js';
import { Stage } from './stage.js';
import { warmUp } from './warm.js';

const TRIGGER_CODES: Record<Trigger, WaitingCode> = {
  now: 'page-load',
  load: 'page-load',
  idle: 'idle',
  visible: 'visible',
  interaction: 'interaction',
  manual: 'load-call',
};

/** An `armed` slot waits for its trigger, an `active` one is past that, and a `cancelled` one waits for `load()`. */
type Phase = 'detached' | 'armed' | 'active' | 'cancelled';

/** A slot's life: when a run starts and ends, and the state, promise and events by which the page follows it. */
export class SlotController implements ReactiveController, RunHost {
  state: SlotState = 'pending';
  waitingFor = '';
  code: WaitingCode | '' = '';
  settled!: Promise<SlotReport>;

  readonly #slot: Slot;
  readonly #box: Box;
  readonly #stage: Stage;
  readonly #recovery: Recovery;
  #phase: Phase = 'detached';
  #running?: Span;
  /** Ends when the state changes, so that what is watched for one outcome does not carry over to the next. */
  #outcome?: Span;
  #record = emptyRecord();
  #resolveSettled?: (report: SlotReport) => void;

  constructor(slot: Slot) {
    this.#slot = slot;
    this.#box = new Box(slot);
    this.#stage = new Stage(slot, this.#box, () => this.#recoverLostContent());
    this.#recovery = new Recovery(slot);
    this.#renewPromise();
    // A copy in a page snapshot still holds the old ad, which must go before a router inserts it.
    this.#stage.removeContent();
    slot.addController(this);
  }

  buildIn(root: ShadowRoot): void {
    this.#box.buildIn(root);
    root.addEventListener('slotchange', () => {
      restoreTemplates(this.#slot);
      // A template that has only now been parsed may carry a size.
      if (this.state === 'pending') this.#slot.requestUpdate();
    });
  }

  hostUpdate(): void {
    this.#box.layOut();
  }

  hostConnected(): void {
    if (this.#phase === 'detached') this.#begin('armed');
  }

  async hostDisconnected(): Promise<void> {
    const isByTag = Boolean(currentOwner());
    // A router moves a slot that it keeps for the next page.
    if (!isByTag) markScriptsSpent(this.#slot);
    const movedAt = performance.now();
    // A slot that is only being moved is back by the next task.
    await afterThisTask();
    if (!this.#slot.isConnected) this.#begin('detached');
    else if (!isByTag) this.#stage.onBlankedByMove(() => this.#recovery.allowsAfterMove(movedAt) && this.restart());
  }

  report(): SlotReport {
    return reportOf(this.#slot, this.#record);
  }

  describe(): SlotDescription {
    return describeSlot(this.#slot, this.#record);
  }

  load(): void {
    if (this.#phase !== 'active') this.#begin('active');
  }

  reload(): void {
    this.#begin('active', { keepsAd: true });
  }

  restart(): void {
    this.#begin('active');
  }

  cancel(): void {
    this.#begin('cancelled');
  }

  noFill(): void {
    this.#record.current?.noFill();
  }

  onTagChange(): void {
    if (this.#phase === 'active') this.restart();
  }

  onTriggerChange(): void {
    if (this.#phase === 'armed') this.#begin('armed');
  }

  /** The page has removed or changed the `state` attribute, as a morph to the server's markup does. */
  onStateOverwritten(): void {
    this.#recovery.noteMorph();
    // The morph is not over until the page's code has returned.
    queueMicrotask(() => {
      this.#showState();
      // A run that waits for consent has read its tags already, and the morph may have changed them.
      if (this.#phase === 'active' && this.state === 'pending') this.restart();
      else this.#recoverLostContent();
    });
  }

  wait(code: WaitingCode, waitingFor: string): void {
    this.#enter('pending');
    this.code = code;
    this.waitingFor = waitingFor;
  }

  startLoading(): void {
    this.#enter('loading');
    this.#box.expand();
  }

  settle(state: SlotState): void {
    const slot = this.#slot;
    this.#enter(state);
    this.#recovery.noteOutcome();
    const report = this.#deliverReport();
    this.#outcome = span(this.#running);
    followOutcome(slot, this.#outcome);
    const start = report.attempts[0]?.start ?? performance.now();
    performance.measure(`deferred-slot:${slot.name}`, { start, detail: { state } });
    emit(slot, 'slot-settle', report);
  }

  onBlank(): void {
    if (this.#outcome && setting(this.#slot, 'collapse')) collapseUnseen(this.#slot, this.#box, this.#outcome);
  }

  /** A promise that is still open carries over to the next run, so that whoever has it gets that run's report. */
  #renewPromise(): void {
    if (this.#resolveSettled) return;
    this.settled = new Promise((resolve) => {
      this.#resolveSettled = resolve;
    });
  }

  #deliverReport(): SlotReport {
    const report = this.report();
    this.#resolveSettled?.(report);
    this.#resolveSettled = undefined;
    return report;
  }

  #enter(state: SlotState): void {
    this.#outcome?.end();
    this.#outcome = undefined;
    this.#renewPromise();
    this.state = state;
    this.code = '';
    this.waitingFor = '';
    this.#showState();
  }

  #showState(): void {
    const slot = this.#slot;
    if (slot.getAttribute('state') !== this.state) slot.setAttribute('state', this.state);
    if (this.state === 'loading') slot.setAttribute('aria-busy', 'true');
    else slot.removeAttribute('aria-busy');
  }

  /** Content that the page has removed cannot be put back, since its frames are gone. The tags may be new, too. */
  #recoverLostContent(): void {
    if (this.#stage.isContentLost && this.#recovery.allowsAfterRemoval()) this.restart();
  }

  /** Ends the present run, and if the new phase calls for it, starts another. */
  #begin(phase: Phase, { keepsAd = false } = {}): void {
    // The page may call a method of a slot that has not been set up yet.
    backlog().bringForward(this.#slot);
    const stage = this.#stage;
    const previous = this.#running;
    const signal = span();
    this.#phase = phase;
    this.#running = signal;
    previous?.end();
    // A listener for `slot-end` has begun another run.
    if (signal.aborted) return;

    this.#record = emptyRecord();
    if (keepsAd) stage.keepAsPreviousAd();
    else stage.removePreviousAd();
    stage.removeContent();
    // The ad that stays ran under a consent that the reader may withdraw.
    if (keepsAd) onChangeOf('consent', signal, () => stage.removePreviousAd());

    this.wait('load-call', 'load()');
    if (phase === 'detached' || phase === 'cancelled') this.#deliverReport();
    else this.#runWhenDue(signal);
  }

  async #runWhenDue(signal: Signal): Promise<void> {
    const slot = this.#slot;
    // This leaves time for `configure`, and for a framework to finish building the slot.
    await afterThisTask();
    if (signal.aborted) return;
    if (!slot.isConnected) return this.#begin('detached');
    checkSettings(slot);

    await this.#passGates(signal);
    // Each slot starts in a task of its own, so that many do not add up to a long one.
    await nextTask();
    if (signal.aborted) return;
    this.#stage.removeContent();
    // Parts that stand behind the slot may not have been parsed the first time.
    undoParagraphs(slot);
    startRun(slot, this.#stage, this, this.#record, signal);
  }

  async #passGates(signal: Signal): Promise<void> {
    const slot = this.#slot;
    const when = this.#phase === 'armed' ? setting(slot, 'when') : 'now';
    this.wait(TRIGGER_CODES[when], `trigger: ${when}`);
    await slotIsLive(slot, signal);
    if (signal.aborted) return;
    undoParagraphs(slot);
    restoreTemplates(slot);

    // Tags that share a library must start together, however far down the page the last of them is.
    await backlog().cleared;
    const waiting = span(signal);
    warmUp(slot, waiting, signal);
    await triggeredInOrder(slot, when, signal);
    if (signal.aborted) return;
    this.#phase = 'active';

    const names = setting(slot, 'after');
    if (names?.length) {
      this.wait('other-slots', `slots: ${names}`);
      await slotsSettled(slot, names, signal);
    }
    waiting.end();
  }
}
