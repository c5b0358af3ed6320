// Code can make a name for itself in ways that the scan cannot follow. Such a name may still come from another tag,
// but it is not certain that the code would throw without that tag.

/** The window as a value, which a function then knows by another name. At the top level, `this` is the window too. */
const WINDOW_AS_VALUE = /\b(?:window|self|top|parent|globalThis)\b(?!\s*(?:\.|\[\s*['"]))|\bthis\b/;
/** The ways to spell a new property: `'ga'`, `f.fbq = …`, `{ key: … }` and `{ method() {} }`. */
const PROPERTY = /['"]([\w$]+)['"]|\.([\w$]+)\s*=(?!=)|[{,]\s*([\w$]+)\s*(?::|\([^()]*\)\s*\{)/g;
/** It may stand in a string, which the code then writes as a script. A loop may make its variable without one. */
const DECLARATION = /\b(?:function|var)\s+([\w$]+)|\bfor\s*\(\s*([\w$]+)\s+(?:in|of)\b/g;
/** After `with`, or the `eval` of code that is put together, any name may exist. */
const DEFINES_ANYTHING = /\bwith\s*\(|\beval\s*\(\s*[^'"\s]/;

const wordsIn = (code: string, pattern: RegExp) =>
  new Set([...code.matchAll(pattern)].map(([, ...words]) => words.join('')));

export interface OwnDefinitions {
  mayDefineGlobal(name: string): boolean;
  mayDefineMethod(name: string): boolean;
}

export function ownDefinitions(code: string): OwnDefinitions {
  const properties = wordsIn(code, PROPERTY);
  const declarations = wordsIn(code, DECLARATION);
  const passesWindow = WINDOW_AS_VALUE.test(code);
  const definesAnything = DEFINES_ANYTHING.test(code);
  return {
    mayDefineGlobal: (name) => definesAnything || declarations.has(name) || (passesWindow && properties.has(name)),
    mayDefineMethod: (name) => properties.has(name),
  };
}
