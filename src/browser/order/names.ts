// What a name stands for on this page.

import { makeElement } from '../lib/make-element.js';
import { pageSettings } from '../lib/page-settings.js';
import { trusted } from '../lib/trusted.js';

/** Error monitors and the loader itself wrap these, so they no longer look like the browser's own. */
const OFTEN_WRAPPED = /^((set|clear)(Timeout|Interval)|(request|cancel)AnimationFrame|fetch|open|alert|DeferredSlots)$/;
/** Old tags test for these to tell browsers apart. No other tag will define them. */
const OF_OLD_BROWSERS = /^(attachEvent|ActiveXObject|opera|document\.(documentMode|layers|attachEvent))$/;
const ON_DOCUMENT = 'document.';

export const isObject = (value: unknown): value is object => Object(value) === value;

/** The object that has `name` as a property, and that property's key. */
export const locate = (name: string) =>
  name.startsWith(ON_DOCUMENT)
    ? { holder: document, key: name.slice(ON_DOCUMENT.length) }
    : { holder: window, key: name };

/** It never runs a getter: one such as `innerWidth` would force a layout. */
export function valueOf(name: string): unknown {
  const { holder, key } = locate(name);
  return Object.getOwnPropertyDescriptor(holder, key)?.value;
}

export const sourceOf = (value: unknown) =>
  typeof value === 'function' ? Function.prototype.toString.call(value) : '';

/** Whether `name` is the browser's own, which ties no tag to another. */
export function isBuiltIn(name: string): boolean {
  const { holder, key } = locate(name);
  if (OFTEN_WRAPPED.test(name) || OF_OLD_BROWSERS.test(name) || key in Object.getPrototypeOf(holder)) return true;
  const own = Object.getOwnPropertyDescriptor(holder, key);
  return (
    own !== undefined &&
    (!own.writable ||
      !own.enumerable ||
      (sourceOf(own.value).includes(`${key}() {`) && sourceOf(own.value).includes('[native code]')))
  );
}

export const isMissing = (name: string) => valueOf(name) === undefined && !isBuiltIn(name);

export function lacksMethod(name: string, method: string): boolean {
  const value = valueOf(name);
  try {
    return isObject(value) && !(method in value);
  } catch {
    // It is a window of another origin.
    return false;
  }
}

/** Whether a script has declared `name` with `let`, `const` or `class`. Only another script can see those. */
export function isDeclaredOutsideWindow(name: string): boolean {
  if (!/^[a-z_$][\w$]*$/i.test(name)) return false;
  const script = makeElement<HTMLScriptElement>('script', {
    nonce: pageSettings().nonce ?? '',
    text: trusted('createScript', `try { document.currentScript.title = typeof ${name} } catch {}`),
  });
  document.documentElement.append(script);
  script.remove();
  return script.title !== '' && script.title !== 'undefined';
}
