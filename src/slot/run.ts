import { consentAnswered, consentFor, onConsentChange } from '../gates/consent/consent.js';
import { nextTask } from '../lib/next-task.js';
import { Attempt } from './attempt.js';
import type { DeferredSlot } from './deferred-slot.js';
import { SlotStartEvent } from './events.js';
import { isFailure, type AttemptReport, type SlotState } from './report.js';
import { warnAbout } from './settings.js';
import { readFallback, readTags, type Source } from './sources.js';
import type { Stage } from './stage.js';

/** What a run asks of its slot's controller. */
export interface RunHost {
  slot: DeferredSlot;
  stage: Stage;
  /** `waitingFor` says why the state is `pending`. */
  enter(state: 'pending' | 'loading', waitingFor?: string): void;
  settle(state: SlotState): void;
  /** Neither a tag nor the fallback shows anything. */
  onBlank(): void;
  restart(): void;
  cancel(): void;
}

/** One pass over a slot's tags: each is tried in turn until one fills, and after the last comes the fallback. */
export class Run {
  readonly attempts: { report: AttemptReport }[] = [];
  readonly #host: RunHost;
  readonly #signal: AbortSignal;
  readonly #refused: Source[] = [];
  #current?: Attempt;
  #started = false;

  constructor(host: RunHost, signal: AbortSignal) {
    this.#host = host;
    this.#signal = signal;
  }

  noFill(): void {
    this.#current?.noFill();
  }

  async start(): Promise<void> {
    const { slot } = this.#host;
    const tags = readTags(slot, slot.tag).filter((tag) => this.#matchesMedia(tag));
    const hasFallback = Boolean(slot.querySelector(':scope>[slot=fallback]'));
    onConsentChange(this.#signal, () => this.#reviewConsent());

    let state: SlotState = 'empty';
    for (const tag of tags) {
      const objection = await this.#objectionTo(tag);
      if (this.#signal.aborted) return;
      state = objection ? this.#block(objection) : await this.#attempt(tag, !hasFallback && tag === tags.at(-1));
    }
    if (this.#signal.aborted) return;
    this.#host.stage.removeOutgoing();
    this.#showFallback(hasFallback);
    this.#settle(state);
  }

  #matchesMedia({ media }: Source): boolean {
    const query = media ? matchMedia(media) : undefined;
    query?.addEventListener('change', () => this.#host.restart(), { signal: this.#signal });
    return query?.matches ?? true;
  }

  /** Waits until it is known whether `tag` may run, and gives the reason if it may not. */
  async #objectionTo(tag: Source): Promise<string | undefined> {
    if (!tag.trusted) {
      warnAbout(this.#host.slot, "its <template> lacks the page's nonce");
      return "the template lacks the page's nonce";
    }
    const names = tag.consent.names.join(', ');
    while (consentFor(tag.consent) === undefined) {
      this.#host.enter('pending', `consent: ${names}`);
      await consentAnswered(tag.consent, this.#signal);
      await nextTask();
    }
    if (consentFor(tag.consent)) return undefined;
    this.#refused.push(tag);
    return `consent refused: ${names}`;
  }

  #block(reason: string): SlotState {
    const start = Math.round(performance.now());
    this.attempts.push({ report: { state: 'blocked', reason, start, duration: 0, scripts: [], errors: [] } });
    return 'blocked';
  }

  /** Resolves once the tag is given up. With `keep` there is nothing else to show, so a failed tag may still fill. */
  async #attempt(tag: Source, keep: boolean): Promise<SlotState> {
    const host = this.#host;
    if (!this.#started && !host.slot.dispatchEvent(new SlotStartEvent())) host.cancel();
    this.#started = true;
    // The listener may have withdrawn consent, too.
    if (!consentFor(tag.consent) && !this.#signal.aborted) host.restart();
    if (this.#signal.aborted) return 'pending';

    host.enter('loading');
    const attempt = this.#write(tag, false);
    this.attempts.push(attempt);
    for (;;) {
      const { state, final } = await attempt.nextOutcome();
      if (this.#signal.aborted) return 'pending';
      if (state !== 'filled' && (final || !keep)) {
        this.#discard(attempt);
        return state;
      }
      host.stage.removeOutgoing();
      this.#settle(state);
      if (state !== 'filled' && !this.#signal.aborted) host.onBlank();
    }
  }

  async #showFallback(hasFallback: boolean): Promise<void> {
    const fallback = readFallback(this.#host.slot);
    if (fallback && consentFor(fallback.consent)) {
      const attempt = this.#write(fallback, true);
      let outcome;
      do outcome = await attempt.nextOutcome();
      while (outcome.state === 'filled');
      if (this.#signal.aborted) return;
      if (outcome.final) this.#discard(attempt);
    } else if (fallback) {
      this.#refused.push(fallback);
    } else if (hasFallback) {
      return;
    }
    // The slot settles first.
    await undefined;
    if (!this.#signal.aborted) this.#host.onBlank();
  }

  #write(source: Source, isFallback: boolean): Attempt {
    const { slot, stage } = this.#host;
    return (this.#current = new Attempt(source, {
      title: slot.title || slot.getAttribute('aria-label') || `Advertisement ${slot.name}`.trim(),
      place: (element, signal) => stage.place({ element, signal, isFallback, isolated: Boolean(source.isolate) }),
      onShow: () => stage.reveal(),
    }, this.#signal));
  }

  #discard(attempt: Attempt): void {
    attempt.abandon();
    this.#current = undefined;
    this.#host.stage.removeContent();
  }

  #settle(state: SlotState): void {
    this.#host.settle(state);
    this.#reviewConsent();
  }

  /** A withdrawal removes the ad. A grant runs a refused tag, unless another has filled the slot. */
  #reviewConsent(): void {
    if (this.#signal.aborted) return;
    const withdrawn = this.#current && !consentFor(this.#current.source.consent);
    const granted = isFailure(this.#host.slot.state) && this.#refused.some((tag) => consentFor(tag.consent));
    if (withdrawn || granted) this.#host.restart();
  }
}
