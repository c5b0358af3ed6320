import { atMost, onAbort } from '../../lib/waiting.js';
import type { Tag } from '../tag.js';
import { showGlobals } from './globals.js';
import { Lock, type Ticket } from './lock.js';
import { Preload } from './preload.js';

const pageLock = new Lock();

/**
 * Tags wait in parallel and execute in turns. The page-wide turn is only asked for once a script has arrived,
 * so a silent server never holds it.
 */
export class Turn {
  readonly #tag: Tag;
  readonly #signal: AbortSignal;
  readonly #preloads = new Set<Preload>();
  #pageTicket?: Ticket;
  #restoreGlobals?: () => void;
  /** The preload that this tag is queueing for, or has to itself. */
  #claim?: { preload: Preload; ticket: Ticket; arrival: Promise<unknown>; arrived?: boolean };

  constructor(tag: Tag, signal: AbortSignal) {
    this.#tag = tag;
    this.#signal = signal;
    onAbort(signal, () => this.end());
  }

  /**
   * Takes the turn, first waiting without it for `script` to arrive, for at most `patience` ms if that is given.
   * Resolves to the script's preload, if it can have one.
   */
  async take(script?: HTMLScriptElement, patience?: number): Promise<Preload | undefined> {
    const preload = script && Preload.for(script, this);
    if (preload && !(this.#claim?.preload === preload && this.#claim.arrived)) {
      this.#releasePage();
      const arrival = this.#claim?.preload === preload ? this.#claim.arrival : this.#queueFor(preload);
      await (patience === undefined ? arrival : atMost(patience, this.#signal, arrival));
    }
    if (!this.#pageTicket && this.#tag.live) {
      await (this.#pageTicket = pageLock.request()).granted;
      if (this.#pageTicket) this.#restoreGlobals = showGlobals(this.#tag.globals);
    }
    return preload;
  }

  #queueFor(preload: Preload): Promise<unknown> {
    this.#releaseClaim();
    this.#preloads.add(preload);
    const ticket = preload.queue.request();
    const arrival = ticket.granted.then(async () => {
      if (this.#claim?.ticket !== ticket) return;
      await preload.fetch();
      if (this.#claim?.ticket === ticket) this.#claim.arrived = true;
    });
    this.#claim = { preload, ticket, arrival };
    return arrival;
  }

  /** A script has run from `preload`. */
  spend(preload: Preload): void {
    preload.spend();
    preload.leave(this);
    this.#releaseClaim();
  }

  /** Lets other tags go ahead while this one waits for something. */
  release(): void {
    this.#releasePage();
    this.#releaseClaim();
  }

  /** Also gives up the scripts that were fetched ahead and never reached. */
  end(): void {
    this.release();
    for (const preload of this.#preloads) preload.leave(this);
    this.#preloads.clear();
  }

  #releasePage(): void {
    this.#restoreGlobals?.();
    this.#pageTicket?.release();
    this.#restoreGlobals = this.#pageTicket = undefined;
  }

  #releaseClaim(): void {
    this.#claim?.ticket.release();
    this.#claim = undefined;
  }
}
