// A lexical scan of inline code. It is no parser: at worst it misses a wait, or adds one.

/** Reads the name before it has given it a value of its own. */
export const READS = 1;
/** Calls it, or tests it in order to load it. */
export const NEEDS = 2;
/** Uses it at once and with no test, and so fails without it. */
export const REQUIRES = 4;
export const ASSIGNS = 8;
/** Assigns it with no regard to its value before. */
export const SETS = 16;
/** Changes the object in place. */
export const REWRITES = 32;
/** Adds to the list, or takes from it. */
export const QUEUES = 64;
/** Has a variable or an element of that name. */
export const DECLARES = 128;

export const CALLS = 256;

/** What code does with each name: a global, or one property of it, as in `cfg.zone`. */
export type Usage = Map<string, number>;

// Comments, strings and regular expressions. Each may be cut short, so that nothing is read twice.
const NOT_CODE =
  /(\/\/|<!--).*|\/\*[^]*?(\*\/|$)|"(\\[^]|[^"\n])*"?|'(\\[^]|[^'\n])*'?|`(\\[^]|[^`])*`?|\/(?<=[(,=:!&|?] ?\/)(\\.|[^/\n])*\/?\w*/g;
const PARAMETERS = /(?<!if|while)\([\w$,]*\)(?==>|\{)|(?<![\w$])[\w$]+(?==>)/g;
const DECLARATIONS = /(var|let|const|class)[ [{][\w$,:]+|,[\w$]+(?=[,;])/g;
const ELEMENT_NAME = /(id|name)=\W*[\w$]+/g;
// A word that another word or a brace follows is a keyword.
const MENTION = /(?<![\w$.])(window\.)?([a-z_$][\w$]*)((?:\.[\w$]+)*)(?![\w$.{]| )/gi;
/** The other keywords, and what old tags test for to tell Internet Explorer. */
const NO_GLOBAL =
  /^(arguments|async|break|case|catch|const|continue|default|else|false|for|function|if|in|let|null|of|return|switch|this|throw|true|typeof|void|while|with|attachEvent|ActiveXObject)$/;

export const does = (usage: Usage, name: string, uses: number) => ((usage.get(name) ?? 0) & uses) > 0;

export function note(usage: Usage, name: string, uses: number): void {
  usage.set(name, (usage.get(name) ?? 0) | uses);
}

function isBuiltIn(root: string, property: string | undefined): boolean {
  if (root === 'document') return !property || property === 'location' || property in Document.prototype;
  const own = Object.getOwnPropertyDescriptor(window, root);
  return own ? !own.writable || !own.enumerable : root in window || NO_GLOBAL.test(root);
}

const namesIn = (code: string, pattern: RegExp) =>
  code
    .match(pattern)
    ?.join()
    .match(/[\w$]+/g) ?? [];

/** `markup` is searched for the ids of elements, which become globals. */
export function usageOf(source: string, markup = source): Usage {
  const code = source
    .replace(/(?<=[\w$])\[['"]([\w$]+)['"]\]/g, '.$1')
    .replace(NOT_CODE, '#')
    .replace(/\s+/g, ' ')
    .replace(/ (?![\w$])|(?<![\w$]) /g, '');
  const usage: Usage = new Map();
  const parameters = new Set(namesIn(code, PARAMETERS));

  // One that stands in brackets by itself is called at once.
  const firstFunction = code.search(/(?<!(^|[^\w$])[(!])function|=>|$/);
  for (const name of [...namesIn(code, DECLARATIONS), ...namesIn(markup, ELEMENT_NAME)]) note(usage, name, DECLARES);

  for (const { 0: text, 1: onWindow, 2: root = '', 3: path = '', index } of code.matchAll(MENTION)) {
    const [, property] = path.split('.');
    const name = property ? `${root}.${property}` : root;
    const before = code.slice(Math.max(index - 10, 0), index);
    const after = code.slice(index + text.length, index + text.length + 60);
    const isKey = after.startsWith(':') && !before.endsWith('?');
    if (isKey || does(usage, root, SETS) || (parameters.has(root) && !onWindow) || isBuiltIn(root, property)) continue;

    const isAssigned = /^([-+|]*=(?!=)|\+\+|--)/.test(after) || /(\+\+|delete |function )$/.test(before);
    // As in `tile = (window.tile || 0) + 1`. Without a semicolon, a statement may end after a string or a number.
    const isBuiltOn = after
      .split(/[;,]|[#\d] ?[a-z]/)[0]!
      .split(/[^\w$]/)
      .includes(property ?? root);
    const isSet = isAssigned && (after.startsWith('(') || (after.startsWith('=') && !isBuiltOn));
    if (isAssigned) note(usage, name, isSet && !does(usage, name, READS) ? ASSIGNS | SETS : ASSIGNS);
    if (isSet && !path) continue;

    const object = root === 'document' ? name : root;
    if (/\.(push|shift)$/.test(path) || after.startsWith('||[')) note(usage, object, QUEUES);
    if ((isAssigned && object !== root + path) || /^(\|\|\{|\[[^;]*?\]=(?!=))/.test(after))
      note(usage, object, REWRITES);

    const isCalled = after.startsWith('(');
    const isTested = does(usage, root, READS) || before.endsWith('typeof ') || (onWindow && !isCalled);
    const isTestedForLack = before.endsWith('!') || /^(==+(#|undefined)|\|\|document\.write)/.test(after);
    note(usage, object, isCalled || path || isTestedForLack ? READS | NEEDS : READS);
    if (!isSet) note(usage, name, isCalled ? READS | CALLS : READS);
    if (index > firstFunction) continue;
    if (!isTested) note(usage, object, REQUIRES);
    if (isCalled && does(usage, object, REQUIRES)) note(usage, name, REQUIRES);
  }
  return usage;
}
