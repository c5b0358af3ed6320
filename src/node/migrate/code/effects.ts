/** What a piece of code does when it runs, as far as its source shows. */
export interface Effects {
  /** The globals whose earlier value it looks at. */
  reads: Set<string>;
  /** Those of them that it needs: not the ones that it only tests for. */
  needs: Set<string>;
  /** Those that it needs outside any branch, `try` or callback, and so must exist by the time it runs. */
  certainNeeds: Set<string>;
  /** Every global that it gives a value, and as `.name` every member that it gives one, of whatever object. */
  defines: Set<string>;
  /** The globals that it makes as object literals. Such an object has only the members that some script gives it. */
  objects: Set<string>;
  /** The globals that it sets afresh, whatever they held. */
  sets: Set<string>;
  /** The globals that it gives a value only if they have none, or that it adds to as a queue. */
  extends: Set<string>;
  /** Those of them that it sets in a branch after a test, as in `if (!window.ord) ord = 1`. */
  defaults: Set<string>;
  /** The globals that it counts on or changes in place. */
  changes: Set<string>;
  /** What it sets and does not use itself, and so sets for another script: `name` or `name.member`. */
  settings: Set<string>;
  /** The globals that it calls or mentions, as `name` or `name.member`. */
  mentions: Set<string>;
  calls: Set<string>;
  /** Those calls in which the function is a direct member of the global. */
  methods: Set<string>;
  /** The elements that it looks for, as `name`, `#id` or `.class`, and `*` where the code works that out. */
  lookups: Set<string>;
  /** The methods that it calls on a jQuery object and that jQuery does not have. */
  plugins: Set<string>;
  writes: boolean;
  /** A write stands in a branch or a loop. */
  writesConditionally: boolean;
  /** It finds or changes elements. */
  touchesPage: boolean;
  /** It listens for events or sets timers. */
  listens: boolean;
  /** Its strings, joined where the code joins them. A mask stands where something else comes between. */
  text: string;
}

const NAME_SETS = [
  'reads',
  'needs',
  'certainNeeds',
  'defines',
  'objects',
  'sets',
  'extends',
  'defaults',
  'changes',
  'settings',
  'mentions',
  'calls',
  'methods',
  'lookups',
  'plugins',
] as const;
const FLAGS = ['writes', 'writesConditionally', 'touchesPage', 'listens'] as const;

export function noEffects(): Effects {
  const sets = Object.fromEntries(NAME_SETS.map((key) => [key, new Set<string>()]));
  return {
    ...(sets as Pick<Effects, (typeof NAME_SETS)[number]>),
    writes: false,
    writesConditionally: false,
    touchesPage: false,
    listens: false,
    text: '',
  };
}

export const nameCount = (effects: Effects) => NAME_SETS.reduce((count, key) => count + effects[key].size, 0);

/** Adds all but the text. */
export function addEffects(total: Effects, part: Effects): void {
  for (const key of NAME_SETS) for (const name of part[key]) total[key].add(name);
  for (const key of FLAGS) if (part[key]) total[key] = true;
}

/** The global in `name` or `name.member`. */
export const rootOf = (path: string) => path.split('.', 1)[0]!;
