import type { Signal } from '../lib/waiting.js';

/** One tag to write, and the terms on which it runs. */
export interface Job {
  html: string;
  /** Where the tag is written, if not in this page. */
  document?: Document;
  /** Names the tag in warnings and reports, as in `slot "top"`. */
  label?: string;
  /** The tag waits for no other, whatever they share. */
  isUnordered?: boolean;
  /** Its listeners for the page's load events are left to the browser, even when those events are past. */
  seesRealLoad?: boolean;
  /** Aborted when the tag is abandoned: no more of it runs, and its writes go nowhere. */
  signal: Signal;
  /** Milliseconds until the caller's patience ends. Writers only pace themselves by it. */
  timeLeft(): number;
  /** The markup is built, but none of its scripts run and nothing is lent the page's nonce. */
  inert?: boolean;
  /** Names a frame for assistive technology. */
  title?: string;
  /** The selector that must match inside a frame before it reports that it shows something. */
  ready?: string | null;
  /** Puts the writer's `<deferred-content>` into the page. */
  place(content: HTMLElement): void;
  onProgress(): void;
}
