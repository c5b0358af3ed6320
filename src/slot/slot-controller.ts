import type { ReactiveController } from '@lit/reactive-element';
import { onConsentChange } from '../gates/consent/consent.js';
import { childrenParsed, domParsed, pageIsShown } from '../gates/page-ready.js';
import { triggered } from '../gates/triggers.js';
import { nextTask } from '../lib/next-task.js';
import { childController, waitFor } from '../lib/waiting.js';
import { isPrevious, slotsToAwait } from './after.js';
import { collapseUnseen } from './collapse.js';
import { setConnected } from './connected-slots.js';
import type { DeferredSlot } from './deferred-slot.js';
import { SlotSettleEvent, SlotViewableEvent } from './events.js';
import { extentOf } from './look.js';
import type { SlotReport, SlotState } from './report.js';
import { Run, type RunHost } from './run.js';
import { setting } from './settings.js';
import { Stage } from './stage.js';
import { becomesViewable, refreshIsDue } from './viewability.js';

/** A slot's life: when a run starts and ends, and the state, promise and events by which the page follows it. */
export class SlotController implements ReactiveController, RunHost {
  readonly slot: DeferredSlot;
  readonly stage: Stage;
  state: SlotState = 'pending';
  waitingFor = '';
  settled!: Promise<SlotReport>;

  #resolve?: (report: SlotReport) => void;
  /** `armed` waits for the trigger; `active` is past it; `cancelled` waits for `load()`. */
  #phase: 'detached' | 'armed' | 'active' | 'cancelled' = 'detached';
  #running = new AbortController();
  /** Ends when the state changes: what is watched for one outcome does not carry over to the next. */
  #outcome = this.#running;
  #run?: Run;

  constructor(slot: DeferredSlot) {
    this.slot = slot;
    this.stage = new Stage(slot);
    // Done this early for a copy in a snapshot, whose old scripts Turbo would run again on inserting it.
    this.stage.removeStrayContent();
    this.#expectReport();
    slot.addController(this);
  }

  hostConnected(): void {
    setConnected(this.slot, true);
    if (this.#phase === 'detached') this.#begin('armed');
  }

  async hostDisconnected(): Promise<void> {
    setConnected(this.slot, false);
    // A slot that is only being moved is back by the next task.
    await nextTask();
    if (!this.slot.isConnected) this.#stop('detached');
  }

  hostUpdate(): void {
    this.stage.layOut();
  }

  get report(): SlotReport {
    const attempts = this.#run?.attempts.map(({ report }) => report) ?? [];
    const last = attempts.at(-1);
    return { name: this.slot.name, state: this.state, duration: last ? last.start + last.duration - attempts[0]!.start : 0, attempts };
  }

  load(): Promise<SlotReport> {
    if (this.#phase !== 'active') this.#begin('active');
    return this.settled;
  }

  reload(): Promise<SlotReport> {
    this.stage.holdOver();
    this.#begin('active', true);
    return this.settled;
  }

  restart(): void {
    this.#begin('active');
  }

  cancel(): void {
    this.#stop('cancelled');
  }

  noFill(): void {
    this.#run?.noFill();
  }

  triggerChanged(): void {
    if (this.#phase === 'armed') this.#begin('armed');
  }

  tagChanged(): void {
    if (this.#run) this.restart();
  }

  enter(state: SlotState, waitingFor = ''): void {
    this.#outcome.abort();
    this.#outcome = childController(this.#running.signal);
    this.#expectReport();
    this.state = state;
    this.waitingFor = waitingFor;
    this.slot.setAttribute('state', state);
    this.slot.ariaBusy = state === 'loading' ? 'true' : null;
    if (state === 'loading') this.stage.collapse(false);
  }

  settle(state: SlotState): void {
    const { slot, stage } = this;
    this.enter(state);
    stage.releaseSpace();
    const { report } = this;
    this.#deliver(report);

    const { signal } = this.#outcome;
    const adArea = () => {
      const { width, height } = setting(slot, 'size') ?? extentOf(stage.content ?? slot);
      return width * height;
    };
    if (state === 'filled') becomesViewable(slot, adArea, signal).then(() => slot.dispatchEvent(new SlotViewableEvent()));
    const refresh = setting(slot, 'refresh');
    if (refresh && state !== 'blocked') refreshIsDue(slot, adArea, refresh, signal).then(() => this.reload());

    const start = report.attempts[0]?.start ?? performance.now();
    performance.measure(`deferred-slot:${report.name}`, { start, duration: report.duration, detail: { name: report.name, state } });
    slot.dispatchEvent(new SlotSettleEvent(report));
  }

  onBlank(): void {
    if (setting(this.slot, 'collapse')) collapseUnseen(this.slot, this.stage, this.#outcome.signal);
  }

  /** A promise that is still open carries over to the next run, so that whoever holds it gets that run's report. */
  #expectReport(): void {
    if (!this.#resolve) this.settled = new Promise((resolve) => (this.#resolve = resolve));
  }

  #deliver(report: SlotReport): void {
    this.#resolve?.(report);
    this.#resolve = undefined;
  }

  #endRun(keepOutgoing = false): void {
    this.#running.abort();
    this.#running = new AbortController();
    this.stage.removeContent();
    if (keepOutgoing) return;
    this.stage.removeOutgoing();
    this.stage.releaseSpace();
  }

  #stop(phase: 'detached' | 'cancelled'): void {
    this.#phase = phase;
    this.#endRun();
    this.enter('pending', 'load()');
    this.#deliver(this.report);
    this.#run = undefined;
  }

  async #begin(phase: 'armed' | 'active', keepOutgoing = false): Promise<void> {
    const { slot, stage } = this;
    this.#phase = phase;
    this.#endRun(keepOutgoing);
    this.#run = undefined;
    this.enter('pending');
    const { signal } = this.#running;
    // The outgoing ad ran under consent that may be the one withdrawn.
    if (keepOutgoing) onConsentChange(signal, () => stage.removeOutgoing());

    // Leaves time for `configure`, and for a framework to finish building the slot.
    await nextTask();
    if (signal.aborted) return;
    if (!slot.isConnected) return this.#stop('detached');
    await this.#passGates(signal);
    await nextTask();
    if (signal.aborted) return;

    stage.removeStrayContent();
    (this.#run = new Run(this, signal)).start();
  }

  async #passGates(signal: AbortSignal): Promise<void> {
    const { slot } = this;
    this.stage.layOut();
    const when = this.#phase === 'armed' ? setting(slot, 'when') : 'now';
    this.waitingFor = `trigger: ${when}`;
    await pageIsShown(signal);
    await childrenParsed(slot, signal);
    await triggered(slot, when, setting(slot, 'margin'), signal);
    if (signal.aborted) return;
    this.#phase = 'active';

    const names = setting(slot, 'after');
    if (!names) return;
    // A named slot may stand further down the page.
    if (!names.every(isPrevious)) await domParsed(signal);
    const others = slotsToAwait(slot, names, signal);
    this.waitingFor = `slots: ${others.map((other) => other.name || 'previous').join(', ')}`;
    await waitFor(signal, (done) => Promise.all(others.map((other) => other.settled)).then(done));
  }
}
