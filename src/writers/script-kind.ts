export type ScriptKind = 'inline' | 'blocking' | 'async' | 'deferred' | 'ignored';

const CLASSIC_TYPE = /^\s*((text|application)\/(x-)?(java|ecma)script|text\/(javascript1\.[0-5]|jscript|livescript))\s*$/i;

export const isModule = (script: Element) => /^\s*module\s*$/i.test(script.getAttribute('type') ?? '');

/** How the HTML parser would treat `script`. Whether an inline one is code or data is left to the browser. */
export function scriptKind(script: Element): ScriptKind {
  const has = (name: string) => script.hasAttribute(name);
  if (isModule(script)) return has('async') ? 'async' : 'deferred';
  if (!has('src') || script instanceof SVGElement) return 'inline';

  const language = script.getAttribute('language');
  const type = script.getAttribute('type') ?? (language && `text/${language}`);
  if (has('nomodule') || (type && !CLASSIC_TYPE.test(type))) return 'ignored';
  return has('async') ? 'async' : has('defer') ? 'deferred' : 'blocking';
}
