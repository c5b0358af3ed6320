import { freeNames, type Mention } from './free-names.js';
import { ownDefinitions } from './own-definitions.js';
import { type Scope, WINDOW } from './scopes.js';
import { endOfPhrase, isKeyword, keywordAt, startsStatement } from './statements.js';
import { isDot, type Token, tokenise, WORD } from './tokens.js';

/** What code does with one global. */
export interface Use {
  /** It looks at the value without having set it first. */
  reads?: boolean;
  /** It assigns or declares it. */
  assigns?: boolean;
  /** It assigns one of its properties, or pushes to it. */
  changes?: boolean;
  /** It calls it, or uses it as an object for more than a push. */
  operates?: boolean;
  /** It does so as the script runs, and not only in a function that is left for later. */
  operatesAtOnce?: boolean;
  /** It uses it as the script runs and with no test, and so throws if it is missing. */
  needs?: boolean;
  /** The methods that it calls in that way. */
  neededMethods?: string[];
}

/** By name. A property of the document counts as a global too, as in `document.zone`. */
export type Uses = Map<string, Use>;

/** One mention of a global, with the properties that follow it. */
interface Reference {
  name: string;
  /** It is written as a property, as in `window.zone`, which can be read though it is missing. */
  isProperty: boolean;
  path: string[];
  /** The index of the token after all that. */
  end: number;
}

const ASSIGNMENT = /^(\+\+|--|(\*\*|<<|>>>?|&&|\|\||\?\?|[-+*/%&|^])?=)$/;
const RUNS_STRINGS = /^(eval|Function|setTimeout|setInterval)$/;
const COMPUTED = '[]';

const textOf = ({ text }: Token) => text.slice(1, -1);

function referenceAt({ group: { inside: tokens }, index, isWindow }: Mention): Reference {
  const path = [tokens[index]!.text];
  let end = index + 1;
  while (tokens[end]?.text === '[' || (isDot(tokens[end]) && tokens[end + 1]?.kind === 'word')) {
    const [key, more] = tokens[end]!.inside;
    if (isDot(tokens[end])) path.push(tokens[end + 1]!.text);
    else path.push(key?.kind === 'string' && !more ? textOf(key) : COMPUTED);
    end += isDot(tokens[end]) ? 2 : 1;
  }

  const hasProperty = () => path.length > 1 && path[1] !== COMPUTED;
  const onWindow = (isWindow || WINDOW.test(path[0]!)) && hasProperty();
  if (onWindow) path.shift();
  const onDocument = path[0] === 'document' && hasProperty();
  const name = path.splice(0, onDocument ? 2 : 1).join('.');
  return { name, path, end, isProperty: onWindow || onDocument };
}

/** Code that a string holds, as in `eval('show(1)')`. */
function codeInStringAt({ group: { inside: tokens }, index }: Mention): string | undefined {
  const argument = tokens[index + 1]?.inside[0];
  return RUNS_STRINGS.test(tokens[index]!.text) && argument?.kind === 'string' ? textOf(argument) : undefined;
}

/** Where `name = value` is certain to run with its scope: the offset at which the value ends. */
function endOfSetting({ group, index }: Mention, { path, end }: Reference): number | undefined {
  const tokens = group.inside;
  const before = keywordAt(tokens, index - 1);
  const isCertain =
    startsStatement(group, index) || /^(var|let|const)$/.test(before) || (before === ',' && group.text === '{');
  if (!isCertain || path.length || tokens[end]?.text !== '=') return undefined;
  return lastOffsetIn(tokens[endOfPhrase(tokens, end + 1) - 1]!);
}

const lastOffsetIn = (token: Token): number => (token.inside.length ? lastOffsetIn(token.inside.at(-1)!) : token.start);

/** Adds `use` to what `uses` holds for `name`. */
export function addUse(uses: Uses, name: string, use: Use): void {
  const sum = uses.get(name) ?? {};
  for (const key of ['reads', 'assigns', 'changes', 'operates', 'operatesAtOnce', 'needs'] as const) {
    if (use[key]) sum[key] = true;
  }
  for (const method of use.neededMethods ?? []) {
    sum.neededMethods ??= [];
    if (!sum.neededMethods.includes(method)) sum.neededMethods.push(method);
  }
  uses.set(name, sum);
}

/** What `code` does with globals. It may list a name that is none, but misses none that stands in the code. */
export function scan(code: string): Uses {
  const { root, unread } = tokenise(code);
  const { mentions, declared } = freeNames(root);
  const { mayDefineGlobal, mayDefineMethod } = ownDefinitions(code);
  const uses: Uses = new Map();
  /** The names, and the methods such as `Net.show`, that the code has tested or assigned so far. */
  const checked = new Set([...code.matchAll(/['"]([\w$]+)['"]\s*in\b/g)].map(([, name]) => name!));
  /** In each scope, the offset after which a name holds the code's own value. */
  const settings = new Map<Scope, Map<string, number>>();
  const functions = new Set(
    [...code.matchAll(/\bfunction\s+([\w$]+)/g)].map(([, name]) => name!).filter((name) => declared.has(name)),
  );

  const isOwnValue = (name: string, offset: number, scope?: Scope): boolean =>
    scope !== undefined &&
    (offset > (settings.get(scope)?.get(name) ?? Infinity) || isOwnValue(name, offset, scope.parent));

  function useAt(mention: Mention, reference: Reference): Use {
    const {
      group: { inside: tokens },
      index,
      scope,
    } = mention;
    const { name, path, end, isProperty } = reference;
    const before = keywordAt(tokens, index - 1);
    const after = tokens[end]?.text ?? '';
    const isAssigned = ASSIGNMENT.test(after) || /^(\+\+|--|delete)$/.test(before);
    const isCalled = after === '(';
    const assigns = isAssigned && !path.length;
    const isPush = isCalled && path.at(-1) === 'push';
    const onlyWrites = (assigns && after === '=') || /^(var|let|const|class)$/.test(before);
    if (onlyWrites || functions.has(name) || isOwnValue(name, tokens[index]!.start, scope)) return { assigns };

    const isTest = !path.length && !isCalled && (isProperty || before === 'typeof');
    const operates = (isCalled || path.length > 0) && !isPush;
    const method = `${name}.${path[0]}`;
    if (isTest || tokens[index + 1]?.text === '?.') checked.add(name);
    if (!isCalled) checked.add(method);
    const callsMethodAtOnce = scope.runsAtOnce && isCalled && path.length === 1 && path[0] !== COMPUTED;
    return {
      assigns,
      operates,
      reads: true,
      changes: isPush || (isAssigned && path.length > 0),
      operatesAtOnce: operates && scope.runsAtOnce,
      needs: scope.runsAtOnce && !checked.has(name) && !mayDefineGlobal(name),
      neededMethods: callsMethodAtOnce && !checked.has(method) && !mayDefineMethod(path[0]!) ? path : [],
    };
  }

  for (const mention of mentions) {
    const reference = referenceAt(mention);
    const { name } = reference;
    addUse(uses, name, useAt(mention, reference));

    const settingEnd = endOfSetting(mention, reference);
    const set = settings.get(mention.scope) ?? new Map<string, number>();
    if (settingEnd !== undefined && !set.has(name)) settings.set(mention.scope, set.set(name, settingEnd));

    const inString = codeInStringAt(mention);
    for (const [word, use] of inString ? scan(inString) : []) addUse(uses, word, use);
  }
  for (const name of declared) addUse(uses, name, { assigns: true });
  for (const word of new Set(unread.match(WORD)))
    if (!isKeyword(word)) addUse(uses, word, { reads: true, operates: true });
  return uses;
}
