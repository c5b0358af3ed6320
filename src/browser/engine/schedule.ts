/**
 * How far a tag has come on the way that a page goes as it loads. It is `ready` when its deferred scripts have run,
 * `loaded` when all its scripts have, and `finished` after its `load` event.
 */
const MILESTONES = ['parsing', 'parsed', 'ready', 'loaded', 'finished'] as const;

export type Milestone = (typeof MILESTONES)[number];

export const hasReached = (milestone: Milestone, goal: Milestone) =>
  MILESTONES.indexOf(milestone) >= MILESTONES.indexOf(goal);

/** One stream of a tag's markup asks this before it runs any code. The code runs as soon as the promise resolves. */
export interface Turn {
  /** Tells of markup that will be parsed next, so that its scripts are fetched. */
  lookAhead(html: string): void;
  /** Asked before `html` is parsed as far as its next blocking script, so that no wait falls between its scripts. */
  beforeParsing(html: string): Promise<void>;
  /** Whether inline code would throw now, for want of a name that an earlier tag may yet define. */
  mustWait(code: string): boolean;
  beforeInline(code: string): Promise<void>;
  /** Tells of inline code as it runs. */
  noteInline(code: string): void;
  /** `ended` resolves when the script has run or failed. */
  beforeExternal(script: HTMLScriptElement, ended: Promise<void>): Promise<void>;
  /** The stream has nothing to run for now. */
  release(): void;
}

/** Says when a tag's code may run, given the other tags on the page. */
export interface Schedule {
  createTurn(): Turn;
  /** The tag has come to `milestone`. If it may serve others from its events, it waits for them to come that far too. */
  reach(milestone: Milestone, options: { mayServeOthers: boolean }): Promise<void> | void;
  /** Called ahead of one of the tag's timers or listeners. Returns what to call after it. */
  enterCallback(options: { isTimer: boolean }): () => void;
  /** Called when an async or injected script has run. */
  afterAsync(): void;
}
