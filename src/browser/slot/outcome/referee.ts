import type { Appearance } from '../../engine/appearance.js';
import type { RunningTag } from '../../engine/tag.js';
import { onPageEvent } from '../../lib/page-events.js';
import { isVisible, standInFor } from '../../lib/stand-in.js';
import { listen, onAbort, type Signal, type Span, span } from '../../lib/waiting.js';
import { Clock } from './clock.js';
import { isNews, judge, type Outcome, type Reading } from './judge.js';
import { LibraryWatch } from './late-for-library.js';
import { Lookout } from './lookout.js';
import { setParked } from './parked.js';
import { holdsAnything } from './prospects.js';
import { requestReview, type Review } from './review-queue.js';
import { type Sight, watchSight } from './sight.js';
import { SILENT_DRAWING_INTERVAL } from './watch-content.js';

export interface Terms {
  slot: Element;
  timeout: number;
  settle: number;
  /** The slot has `layout="contents"`. */
  isBoxless: boolean;
  /** Ends with the attempt. */
  signal: Signal;
  /** The tag shows something, though it may not have finished. */
  onShow(): void;
  /** Is given the first outcome, and each later change of it. */
  onOutcome(outcome: Outcome): void;
}

/**
 * Follows one tag to its outcome. It looks when something has happened, and keeps at most one timer, for the next
 * moment at which the mere passing of time could change the outcome.
 */
export class Referee {
  readonly clock: Clock;
  outcome?: Outcome;

  readonly #terms: Terms;
  /** Ends when the ad has shown for good. */
  readonly #trial: Span;
  /** It is missing while the writer takes its first steps. */
  #tag?: RunningTag;
  #content?: Element;
  #lookout?: Lookout;
  #libraryWatch?: LibraryWatch;
  #sight?: Sight;
  #timer?: Span;
  /** At the last look the ad showed, and waited for no image that might yet fail. */
  #seemedShown = false;
  #wasParsed = false;
  #isParked = false;
  #isWatching = false;

  constructor(terms: Terms) {
    this.#terms = terms;
    this.#trial = span(terms.signal);
    this.clock = new Clock(terms);
    onAbort(this.#trial, () => setParked(terms.slot, { isParked: false }));
  }

  follow(tag: RunningTag): void {
    this.#tag = tag;
    this.#equip();
    this.onChange();
  }

  setContent(content: Element): void {
    this.#content = content;
    this.#equip();
  }

  readonly onChange = (): void => {
    if (!this.#tag) return;
    this.#libraryWatch?.noteScripts();
    const { stopped, saidNoAd, appearance } = this.#tag.progress;
    if (this.#trial.aborted && !stopped && !saidNoAd && !appearance?.saidNoAd) return;
    this.#setClock();
    this.#requestReview();
  };

  readonly #requestReview = (): void => {
    // With no box, the ad would stand beside its placeholder or the last ad for a frame, were it looked at later.
    if (!this.#awaitsOnlyDeadline()) requestReview(this.#review, { beforePaint: this.#terms.isBoxless });
  };

  /** While a tag goes from script to script and has written nothing else, a look could tell nothing new. */
  #awaitsOnlyDeadline(): boolean {
    const { parsed, stopped, saidNoAd } = this.#tag!.progress;
    const hasTimer = this.#timer?.aborted === false;
    return hasTimer && !parsed && !stopped && !saidNoAd && Boolean(this.#lookout) && !holdsAnything(this.#content!);
  }

  /** A tag in a frame has its own lookout in there, and a library of its own. */
  #equip(): void {
    if (!this.#tag || !this.#content || this.#tag.progress.appearance) return;
    this.#lookout = new Lookout(this.#tag, this.#content, this.#requestReview);
    this.#libraryWatch = new LibraryWatch(this.#terms.slot, this.#tag, this.#content);
  }

  #setClock(): void {
    this.clock.isRunning = !this.#isParked && !this.#tag!.progress.isWaiting && !document.hidden;
  }

  readonly #review: Review = () => {
    if (this.#terms.signal.aborted) return undefined;
    // A frame that no blocker has hidden by the deadline has shown. No timer is needed to notice that.
    if (this.outcome?.state === 'filled' && this.#seemedShown && this.clock.timeLeft() <= 0) this.#acceptAd();
    const appearance = this.#look();
    return () => this.#decide(appearance);
  };

  #look(): Appearance {
    const tag = this.#tag!;
    // What a runaway tag wrote is removed without ever being laid out.
    if (!this.#content || tag.signal.aborted) return {};
    const appearance = this.#lookout?.look() ?? tag.progress.appearance!;
    if (appearance.hasShown || this.#trial.aborted)
      return { saidNoAd: appearance.saidNoAd, shows: true, hasShown: true };
    // A tag in the head has nowhere to draw, and can never be seen. It is waited for only while it is busy.
    if (this.#isInHead())
      return { saidNoAd: appearance.saidNoAd, mayStillDraw: Boolean(tag.progress.expectedDrawings) };
    const isHidden = !appearance.shows && holdsAnything(this.#content) && !isVisible(standInFor(this.#terms.slot));
    // An ad that has come and failed has used its place.
    const hasPlaceToDraw = appearance.hasPlaceToDraw && this.outcome?.state !== 'filled';
    return { ...appearance, isHidden, hasPlaceToDraw };
  }

  #isInHead(): boolean {
    return this.#terms.slot.parentNode === document.head;
  }

  #acceptAd(): void {
    this.#lookout?.acceptAd();
    this.#trial.end();
  }

  #decide(appearance: Appearance): void {
    if (this.#terms.signal.aborted) return;
    const { progress } = this.#tag!;
    this.#seemedShown = Boolean(appearance.shows && !appearance.mayStillDraw);
    if (appearance.hasShown) this.#acceptAd();
    else this.#watch(appearance);
    this.#park(appearance);
    if (progress.parsed && !this.#wasParsed) this.#libraryWatch?.awaitDrawing();
    this.#wasParsed = Boolean(progress.parsed);

    this.clock.timeQuiet(progress, appearance);
    const reading = this.clock.read();
    // Nothing is left to wait for once the image that filled the slot has failed.
    if (appearance.hasImageFailed && this.outcome?.state === 'filled') reading.isQuiet = true;
    const verdict = judge(progress, appearance, reading);
    if (appearance.shows && !verdict?.final) this.#terms.onShow();
    if (verdict && isNews(verdict, this.outcome, reading)) this.#announce(verdict);
    this.#setTimer(appearance, reading);
  }

  #announce(outcome: Outcome): void {
    if (outcome.state !== 'filled' && !outcome.final) this.#libraryWatch?.check();
    this.outcome = outcome;
    this.#terms.onOutcome(outcome);
  }

  /** Most ads have shown by the first look, or wait for a script, and so need little or none of this. */
  #watch({ mayStillDraw, isHidden }: Appearance): void {
    const { slot } = this.#terms;
    if (!this.#isWatching && this.#content) {
      this.#isWatching = true;
      // An ad that the reader clicks in has shown, even if that closes it.
      const onClick = () => {
        if (this.outcome?.state === 'filled') this.#acceptAd();
      };
      listen(this.#content, 'click', this.#trial, onClick, { capture: true });
      onPageEvent('visibilitychange', this.#trial, this.onChange);
    }
    if (this.#tag!.progress.parsed && (mayStillDraw || isHidden) && !this.#isInHead())
      this.#sight ??= watchSight(slot, this.#trial, this.onChange);
  }

  #park({ mayStillDraw, isHidden }: Appearance): void {
    const waitsToBeSeen = isHidden || (mayStillDraw && this.#sight?.isOutOfSight);
    this.#isParked = Boolean(this.#tag!.progress.parsed && waitsToBeSeen);
    setParked(this.#terms.slot, { isParked: this.#isParked });
    this.#setClock();
  }

  #setTimer({ shows }: Appearance, reading: Reading): void {
    this.#timer?.end();
    // Once there is an outcome, time matters only to an ad that has stopped showing.
    const isInDoubt = this.outcome?.state === 'filled' && !shows;
    if (!this.clock.isRunning || (this.outcome && !isInDoubt)) return;
    const wait = Math.min(this.clock.untilChangeFrom(reading), this.#wasParsed ? SILENT_DRAWING_INTERVAL : Infinity);
    const timer = span(this.#trial);
    this.#timer = timer;
    this.clock.alarm(wait, timer).then(() => {
      timer.end();
      this.onChange();
    });
  }
}
