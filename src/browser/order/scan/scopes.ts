// Where a name is declared, and whether it stands for the window there.

import { isName, keywordAt } from './statements.js';
import type { Token } from './tokens.js';

export interface Scope {
  parent?: Scope;
  /** The names that are declared in it. */
  names: Set<string>;
  /** Those of them that stand for the window, as `w` does in `(function (w) {})(window)`. */
  windows?: Set<string>;
  /** It is the script or a function's body, where a `var` belongs. */
  takesVars?: boolean;
  /** Its code runs with the script, and is not left for a later call. */
  runsAtOnce: boolean;
}

export const WINDOW = /^(window|self|top|parent|globalThis)$/;

export const childOf = (parent: Scope, { runs = true, takesVars = false } = {}): Scope => ({
  parent,
  takesVars,
  names: new Set(),
  runsAtOnce: parent.runsAtOnce && runs,
});

export const varScopeOf = (scope: Scope): Scope => (scope.takesVars ? scope : varScopeOf(scope.parent!));

/** The scope in which `name` is declared, or else the script's. */
export const homeOf = (name: string, scope: Scope): Scope =>
  !scope.parent || scope.names.has(name) ? scope : homeOf(name, scope.parent);

/** Whether `word` is one of the window's own names, a variable that has been given the window, or the script's `this`. */
export function standsForWindow(word: string, scope: Scope): boolean {
  if (word === 'this') return !varScopeOf(scope).parent;
  const home = homeOf(word, scope);
  return home.names.has(word) ? Boolean(home.windows?.has(word)) : WINDOW.test(word);
}

/** Whether a value ends with `tokens[index]`, and that is the window. */
export function isWindowValue(tokens: Token[], index: number, scope: Scope): boolean {
  const next = tokens[index + 1];
  const isLast = !next || next.text === ',' || next.text === ';' || next.kind === 'word';
  return isLast && standsForWindow(keywordAt(tokens, index), scope);
}

export function nameWindow(name: Token | undefined, scope: Scope): void {
  if (isName(name)) scope.windows = (scope.windows ?? new Set<string>()).add(name.text);
}

/** Notes in a function's `scope` each of its `parameters` for which its `call` gives the window. */
export function nameWindowParameters(parameters: Token, call: Token, scope: Scope): void {
  const startsItem = (_: Token, index: number, tokens: Token[]) => !index || tokens[index - 1]!.text === ',';
  const names = parameters.kind === 'word' ? [parameters] : parameters.inside.filter(startsItem);
  let position = 0;
  call.inside.forEach(({ text }, index, tokens) => {
    if (text === ',') position++;
    else if (isWindowValue(tokens, index, scope.parent!)) nameWindow(names[position], scope);
  });
}
