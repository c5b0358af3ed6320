/** How far a tag has come, in the stages that a page goes through. */
export const PARSING = 0;
export const PARSED = 1;
/** Its deferred scripts have run. */
export const READY = 2;
/** All its scripts have run. */
export const LOADED = 3;

/** One stream of a tag's markup asks this before each script. The script runs as soon as the promise resolves. */
export interface Turn {
  /** Tells of markup that will be parsed next. */
  lookAhead(html: string): void;
  beforeInline(code: string): Promise<void>;
  /** Whether inline code would fail now, for want of a name that an earlier tag may yet define. */
  mustWait(code: string): boolean;
  /** Tells of inline code that runs at once. */
  noteInline(code: string): void;
  /** `ended` resolves when the script has run or failed. */
  beforeExternal(script: HTMLScriptElement, ended: Promise<void>): Promise<void>;
  /** When the wait for the next external script began, if set-up code ahead of it has waited for it. */
  awaitedSince(): number | undefined;
  /** The stream has nothing to run for now. */
  release(): void;
}

/** Says when a tag's code may run, given the other tags on the page. */
export interface Schedule {
  createTurn(): Turn;
  /** The tag has come to `stage`. If it `mayServeOthers` from its events, it waits for them to come that far too. */
  reach(stage: number, mayServeOthers: unknown): Promise<void> | void;
  /** Called ahead of one of the tag's timers or listeners. Returns what to call after it. */
  enterCallback(isTimer: boolean): () => void;
  /** Called when an async or injected script has run. */
  afterAsync(): void;
}
