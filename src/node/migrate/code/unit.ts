import { type Effects, rootOf } from './effects.js';

export interface Scope {
  names: Set<string>;
  parent?: Scope;
}

export interface Reference {
  kind: 'read' | 'test' | 'call' | 'set' | 'default' | 'change' | 'declare';
  /** `name` or `name.member`, however many members lie between. */
  path: string;
  /** Where it takes effect, which for an assignment is after its value. */
  position: number;
  /** Missing for a member of `window`. */
  scope?: Scope;
  /** It is reached whenever its unit runs: no branch, `try` or callback is around it. */
  isCertain: boolean;
  /** The path leaves no member out. */
  isDirect?: boolean;
  /** The value that is assigned is an object literal. */
  isObject?: boolean;
}

/** The name of the unit that holds a script's handlers of clicks and keys. No global can have it. */
export const READER_HANDLERS = 'handlers of the reader';

/** Code that runs as one: the script itself, or a function that it leaves in a global. */
export interface Unit {
  name: string;
  references: Reference[];
  effects: Effects;
  textEnd: number;
}

export function isLocal({ path, scope: innermost }: Pick<Reference, 'path' | 'scope'>): boolean {
  const name = rootOf(path);
  for (let scope = innermost; scope?.parent; scope = scope.parent) if (scope.names.has(name)) return true;
  return false;
}
