import type { Token } from './tokens.js';

/** Markup, or a function that writes to the document that it is given. */
export type Html = string | ((this: Window, doc: Document) => unknown);

export interface Options {
  /** Is given the call as it will stand in the queue, and may change it. */
  beforeEnqueue?(call: [element: Element, html: Html, options: Options]): void;
  afterDequeue?(): void;
  /** Called when the call has been written as far as it can be without waiting. */
  afterStreamStart?(): void;
  /** Is given the text of each `document.write`, and returns what to write. */
  beforeWrite?(text: string): string;
  afterWrite?(text: string): void;
  /** Returns the token, changed or not, or nothing to drop it. */
  beforeWriteToken?(token: Token): Token | string | false | null | undefined | void;
  /** Called for each external script, when it has run or failed. */
  afterAsync?(): void;
  /** Called once, when the call has been written, cancelled or stopped. */
  done?(): void;
  /** By default the error is reported as an uncaught one. */
  error?(error: { msg: string }): void;
  /** Nothing waits for a script that has the `async` attribute. */
  releaseAsync?: boolean;
  /** Only shows in a token's `unary` and `html5Unary`: the browser's parser always mends markup. */
  autoFix?: boolean;
  /** The call's key in `postscribe.streams`. */
  name?: string;
  /** Milliseconds from leaving the queue until an unfinished call is stopped. There is no limit by default. */
  timeout?: number;
}

export type FullOptions = Options & Required<Omit<Options, 'name' | 'timeout'>>;

export const nothing = () => {};
export const unchanged = <Value>(value: Value) => value;

const DEFAULTS: FullOptions = {
  beforeEnqueue: nothing,
  afterDequeue: nothing,
  afterStreamStart: nothing,
  beforeWrite: unchanged,
  afterWrite: nothing,
  beforeWriteToken: unchanged,
  afterAsync: nothing,
  done: nothing,
  error({ msg }) {
    throw new Error(msg);
  },
  releaseAsync: false,
  autoFix: true,
};

/** Fills in the caller's own object, as postscribe does, so that a hook which is changed later takes effect. */
export function withDefaults(options?: Options | null): FullOptions {
  const filled = (options || {}) as Record<string, unknown>;
  for (const [name, value] of Object.entries(DEFAULTS)) filled[name] ??= value;
  return filled as unknown as FullOptions;
}
