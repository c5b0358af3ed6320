import type { Effects } from './effects.js';

export interface Call {
  /** The global that is called, as `name` or `name.member`. */
  path: string;
  /** The last name before the brackets. */
  method: string;
  /** The first argument, if it is a constant. */
  argument?: string;
  isConditional?: boolean;
}

/** The functions that find elements, with what makes a selector of their argument. */
const LOOKUPS = new Map([
  ['getElementById', '#'],
  ['getElementsByName', '#'],
  ['getElementsByClassName', '.'],
  ...['getElementsByTagName', 'querySelector', 'querySelectorAll', '$', '$$', 'jQuery'].map(
    (name) => [name, ''] as const,
  ),
]);
const TOUCHING_CALLS = /^(addEventListener|attachEvent|appendChild|insertBefore|setTimeout|setInterval|alert)$/;

/** Adds what a call to one of the browser's or jQuery's functions does to the page. */
export function noteCall(effects: Effects, { path, method, argument, isConditional }: Call): void {
  if (/^document\.write(ln)?$/.test(path)) {
    effects.writes = true;
    if (isConditional) effects.writesConditionally = true;
  }
  if (LOOKUPS.has(method) || TOUCHING_CALLS.test(method)) effects.touchesPage = true;
  if (argument === undefined && /^(getElementById|querySelector)$/.test(method)) effects.lookups.add('*');
  if (!LOOKUPS.has(method) || !argument || argument.includes('<')) return;

  for (const [selector] of (LOOKUPS.get(method) + argument).matchAll(/[#.]?[\w-]+/g)) effects.lookups.add(selector);
  // Prototype and MooTools take a bare id.
  if (method === '$' && /^\w+$/.test(argument)) effects.lookups.add(`#${argument}`);
}
