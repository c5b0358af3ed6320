import type { Appearance } from '../../engine/appearance.js';
import { currentOwner } from '../../engine/owner.js';
import type { RunningTag } from '../../engine/tag.js';
import { observeSize } from '../../lib/observe.js';
import { isVisible } from '../../lib/stand-in.js';
import { watchSurroundings } from '../../lib/surroundings.js';
import { listen, onAbort, type Span, span } from '../../lib/waiting.js';
import { awaitsImage, holdsAnything, prospectsOf } from './prospects.js';
import { isLargerThanBeacon, showsAnything } from './shown-parts.js';
import { watchContent } from './watch-content.js';

const NO_AD = '[data-ad-status=unfilled]';
/** A mutation is reported in a microtask, so within this many ms of the timer that made it. */
const REPORTING_DELAY = 4;

const standsOpen = (frame: Element) => isVisible(frame) && isLargerThanBeacon(frame);
/** Blockers that set a style must overrule the ad's own, which an ad has no need to do. */
const bearsBlockersMark = ({ style }: HTMLElement) =>
  style.getPropertyPriority('display') === 'important' && style.display === 'none';

/**
 * Looks at a tag's content as a reader would, and calls `onChange` when another look is due.
 *
 * Two things can seem to show and never reach the reader: an image that fails, and a frame that a blocker hides.
 * Once an ad is known to be neither, it has shown for good, and nothing is measured again.
 */
export class Lookout {
  #hasShown = false;
  /** The frames that stood open when the ad last showed. */
  #frames: HTMLIFrameElement[] = [];
  #isChangedByAd = false;
  #hasImageFailed = false;
  #watching?: Span;
  #watchingFrames?: Span;

  readonly #tag: RunningTag;
  readonly #content: Element;
  readonly #onChange: () => void;

  constructor(tag: RunningTag, content: Element, onChange: () => void) {
    this.#tag = tag;
    this.#content = content;
    this.#onChange = onChange;
  }

  /** The first look takes in all that came before it, so the watching begins only then. */
  look(): Appearance {
    const saidNoAd = Boolean(this.#content.querySelector(NO_AD));
    const appearance = this.#hasShown ? undefined : this.#measure();
    if (!appearance) return { saidNoAd, shows: true, hasShown: true };
    this.#watching ??= this.#watchClosely();
    return { ...appearance, saidNoAd };
  }

  /** Counts the ad as shown for good. From then on, only its word that it has no ad is of interest. */
  acceptAd(): void {
    if (this.#hasShown) return;
    this.#hasShown = true;
    this.#followFrames([]);
    this.#watching?.end();
    const mutations = new MutationObserver(() => {
      if (this.#content.querySelector(NO_AD)) this.#onChange();
    });
    mutations.observe(this.#content, { subtree: true, childList: true, attributeFilter: ['data-ad-status'] });
    onAbort(this.#tag.signal, () => mutations.disconnect());
  }

  /** Gives nothing if the ad turns out to have shown. */
  #measure(): Appearance | undefined {
    const content = this.#content;
    const { ready, progress } = this.#tag;
    const mayShow = holdsAnything(content) && (!ready || Boolean(content.querySelector(ready)));
    const shows = mayShow && showsAnything(content);
    if (!progress.parsed) return { shows };

    if (shows) this.#followFrames([...content.querySelectorAll('iframe')].filter(standsOpen));
    if (shows ? this.#isBeyondDoubt() : this.#hasPausedOrClosed()) {
      this.acceptAd();
      return undefined;
    }
    const hasImageFailed = this.#hasImageFailed;
    this.#hasImageFailed = false;
    this.#isChangedByAd = false;
    if (shows) return { shows, mayStillDraw: awaitsImage(content) };
    return { hasImageFailed, ...prospectsOf(this.#tag, content) };
  }

  /** A blocker's style sheet changes nothing in the content, so each frame is watched for itself. */
  #followFrames(frames: HTMLIFrameElement[]): void {
    if (frames.length === this.#frames.length && frames.every((frame) => this.#frames.includes(frame))) return;
    this.#frames = frames;
    this.#watchingFrames?.end();
    const watching = span(this.#tag.signal);
    this.#watchingFrames = watching;
    for (const frame of frames) observeSize(frame, watching, this.#onChange);
    if (frames.length) watchSurroundings(this.#content, watching, this.#onChange);
  }

  #isBeyondDoubt(): boolean {
    if (this.#frames.length) return false;
    return !awaitsImage(this.#content) || showsAnything(this.#content, { skipsLoadingImages: true });
  }

  /** A blocker takes a frame's space away from outside. It does not fade the frame, and is not the ad's own code. */
  #hasPausedOrClosed(): boolean {
    return this.#frames.some((frame) => standsOpen(frame) || (this.#isChangedByAd && !bearsBlockersMark(frame)));
  }

  /** Whether the code that has just run is the tag's, or answers a message from one of its frames. */
  #isAdActing(): boolean {
    const { timerRanAt = -Infinity } = this.#tag.progress;
    const source = (window.event as MessageEvent | undefined)?.source;
    return (
      currentOwner() === this.#tag ||
      performance.now() - timerRanAt < REPORTING_DELAY ||
      this.#frames.some((frame) => source && source === frame.contentWindow)
    );
  }

  #watchClosely(): Span {
    const watching = span(this.#tag.signal);
    const onMutation = () => {
      this.#isChangedByAd ||= this.#frames.length > 0 && this.#isAdActing();
    };
    const onError = ({ target }: Event) => {
      this.#hasImageFailed ||= (target as Element).localName === 'img';
    };
    watchContent(this.#content, watching, this.#onChange, { onMutation });
    listen(this.#content, 'error', watching, onError, { capture: true });
    return watching;
  }
}
