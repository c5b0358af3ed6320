import { warnAbout } from '../settings/settings.js';

/** A move this soon after an outcome may be the page's answer to that outcome. */
const PROMPT_MOVE = 1000;
const MOST_PROMPT_MOVES = 3;

/**
 * Says whether a slot whose ad the page has destroyed may run again. Each run is a request for an ad, so a page that
 * destroys every ad as it comes must not cause a loop of them.
 */
export class Recovery {
  readonly #slot: Element;
  #hasComeBack = false;
  #settledAt = 0;
  #promptMoves = 0;

  constructor(slot: Element) {
    this.#slot = slot;
  }

  /** A morph to the server's markup removes the ad each time, and each time it is wanted back. */
  noteMorph(): void {
    this.#hasComeBack = false;
  }

  noteOutcome(): void {
    this.#settledAt = performance.now();
  }

  allowsAfterRemoval(): boolean {
    const isAllowed = !this.#hasComeBack;
    this.#hasComeBack = true;
    if (!isAllowed)
      warnAbout(this.#slot, 'its ad was removed again, so it stays away. Call reload() to bring it back.');
    return isAllowed;
  }

  allowsAfterMove(movedAt: number): boolean {
    this.#promptMoves = movedAt - this.#settledAt < PROMPT_MOVE ? this.#promptMoves + 1 : 0;
    const isAllowed = this.#promptMoves <= MOST_PROMPT_MOVES;
    if (!isAllowed)
      warnAbout(this.#slot, 'it is moved each time its ad comes, which blanks the ad. Move it before it starts.');
    return isAllowed;
  }
}
