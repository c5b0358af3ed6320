// Finds the words in code that may name a global. A word counts as local only where that is certain, so the result
// may hold too much, and never too little.

import {
  childOf,
  homeOf,
  isWindowValue,
  nameWindow,
  nameWindowParameters,
  type Scope,
  standsForWindow,
  varScopeOf,
} from './scopes.js';
import {
  endOfPhrase,
  followsLineBreak,
  functionKeywordOf,
  isCall,
  isClassBody,
  isName,
  isParameterList,
  isVariable,
  keywordAt,
  LONGEST_EXPRESSION,
  startsStatement,
} from './statements.js';
import { isDot, type Token } from './tokens.js';

/** The word `group.inside[index]`. */
export interface Mention {
  group: Token;
  index: number;
  scope: Scope;
  /** It stands for the window, and a global follows it, as in `w.zone`. */
  isWindow?: boolean;
}

export interface FreeNames {
  /** In the order of the code. */
  mentions: Mention[];
  /** What the script declares at its top level. Those are globals, so their mentions are among the others. */
  declared: Set<string>;
}

const DECLARES = /^(var|let|const)$/;

/** Declares a name, or all the names in a list of parameters or a pattern such as `{ a, b: [c], d = 1 }`. */
function declare(target: Token | undefined, scope: Scope): void {
  let isInDefault = false;
  target?.inside.forEach((token, index, tokens) => {
    if (token.text === '=' || token.text === ',') isInDefault = token.text === '=';
    else if (!isInDefault && tokens[index + 1]?.text !== ':') declare(token, scope);
  });
  if (isName(target)) scope.names.add(target.text);
}

/** Returns a function that is shown each of a group's tokens in turn, and declares what they declare. */
function declarationsIn(group: Token): (index: number, scope: Scope) => void {
  const tokens = group.inside;
  /** Where the names go, for as long as a list such as `var a = 1, b` lasts. */
  let listScope: Scope | undefined;

  return (index, scope) => {
    const keyword = keywordAt(tokens, index);
    const next = tokens[index + 1];
    if (/^(;|in|of)$/.test(keyword) || followsLineBreak(tokens, index)) listScope = undefined;
    // Before a round bracket, the keyword is the name of a method.
    if (DECLARES.test(keyword) && next?.text !== '(') listScope = keyword === 'var' ? varScopeOf(scope) : scope;
    if (listScope && (keyword === ',' || DECLARES.test(keyword))) {
      declare(next, listScope);
      if (tokens[index + 2]?.text === '=' && isWindowValue(tokens, index + 3, scope)) nameWindow(next, listScope);
    }
    if (keyword === 'class' && startsStatement(group, index) && isName(next)) declare(next, scope);
  };
}

/** The words that `tokens` calls, outside its own blocks and functions. */
const calledIn = (tokens: Token[]) =>
  new Set(tokens.filter((_, index) => isCall(tokens, index + 1) && isVariable(tokens, index)).map(({ text }) => text));

/** The token that calls whatever stands before `tokens[index]`: the arguments, or the dot of `.call`. */
const callAt = (tokens: Token[], index: number) => (isCall(tokens, index) ? tokens[index] : undefined);

/** Adds every mention in `group` to `mentions`. `groupCall` is given if it is called, as in `(function () {})()`. */
function walk(group: Token, outer: Scope, mentions: Mention[], groupCall?: Token): void {
  const tokens = group.inside;
  const noteDeclarations = declarationsIn(group);
  /** The bodies of loops, conditions and arrows that have begun. Each lasts until the token at `end`. */
  const bodies: { scope: Scope; end: number }[] = [];
  let called: Set<string> | undefined;

  /** `tokens[index]` is the head of a body that begins at `from`, and that may have no braces. */
  function enterBody(index: number, from: number, scope: Scope): void {
    const head = tokens[index]!;
    if (!head.isCondition) declare(head, scope);
    walk(head, scope, mentions);
    if (bodies.length < LONGEST_EXPRESSION) bodies.push({ scope, end: endOfPhrase(tokens, from) });
  }

  function walkFunction(index: number, bodyIndex: number, scope: Scope): void {
    const keyword = functionKeywordOf(tokens, index);
    const name = keyword !== undefined && isName(tokens[index - 1]) ? tokens[index - 1] : undefined;
    const isDeclaration =
      name && startsStatement(group, tokens[keyword! - 1]?.text === 'async' ? keyword! - 1 : keyword!);
    if (isDeclaration) called ??= calledIn(tokens);
    const call = isDeclaration ? undefined : (callAt(tokens, bodyIndex + 1) ?? groupCall);
    const head = childOf(scope, { runs: isDeclaration ? called!.has(name.text) : Boolean(call) });
    if (call) nameWindowParameters(tokens[index]!, call, head);
    declare(name, isDeclaration ? varScopeOf(scope) : head);
    declare(tokens[index], head);
    walk(tokens[index]!, head, mentions);
    walk(tokens[bodyIndex]!, childOf(head, { takesVars: true }), mentions);
  }

  for (let index = 0; index < tokens.length; index++) {
    while (bodies.length && bodies.at(-1)!.end <= index) bodies.pop();
    const scope = bodies.at(-1)?.scope ?? outer;
    const { kind, text, isCondition } = tokens[index]!;
    const isArrow = tokens[index + 1]?.text === '=>';
    noteDeclarations(index, scope);

    if (isArrow ? tokens[index + 2]?.text === '{' : isParameterList(tokens, index)) {
      const bodyIndex = index + (isArrow ? 2 : 1);
      walkFunction(index, bodyIndex, scope);
      index = bodyIndex;
    } else if (isArrow) {
      enterBody(index, index + 2, childOf(scope, { runs: Boolean(groupCall) }));
    } else if (isCondition || (text === '(' && keywordAt(tokens, index - 1) === 'catch')) {
      enterBody(index, index + 1, childOf(scope));
    } else if (kind === 'group') {
      // Braces after round brackets that are not known to be parameters may still be a method's body.
      const takesVars = tokens[index - 1]?.text === '(' && !bodies.length;
      const inner =
        text === '{' ? childOf(scope, { takesVars, runs: !takesVars && !isClassBody(tokens, index) }) : scope;
      walk(tokens[index]!, inner, mentions, text === '(' ? callAt(tokens, index + 1) : undefined);
    } else if (isVariable(tokens, index) || keywordAt(tokens, index) === 'this') {
      mentions.push({ group, index, scope });
    }
  }
}

/** `mention`, unless it is of a local name that leads to no global. */
function ifGlobal(mention: Mention): Mention | [] {
  const { group, index, scope } = mention;
  const { text } = group.inside[index]!;
  const hasProperty = isDot(group.inside[index + 1]) && group.inside[index + 2]?.kind === 'word';
  if (hasProperty && standsForWindow(text, scope)) return { ...mention, isWindow: true };
  return text === 'this' || homeOf(text, scope).parent ? [] : mention;
}

export function freeNames(root: Token): FreeNames {
  const script: Scope = { names: new Set(), takesVars: true, runsAtOnce: true };
  const mentions: Mention[] = [];
  walk(root, script, mentions);
  return {
    // Only now, since a declaration counts for the code above it too.
    mentions: mentions.flatMap(ifGlobal),
    declared: script.names,
  };
}
