import { warn } from '../lib/warn.js';

type Method = (...args: unknown[]) => unknown;

/** Another script may have made `name` read-only. Tags that need the patch then suffer, but the loader goes on. */
export function warnOfLock(name: string): void {
  warn(
    `another script has locked ${name}, so tags that use it may not behave as they do inline. ` +
      'Load deferred-slot before that script, or give those tags a slot with isolate="frame".',
  );
}

export function define(target: object, name: string, property: PropertyDescriptor): void {
  if (!Reflect.defineProperty(target, name, { configurable: true, ...property })) warnOfLock(name);
}

/**
 * Wraps the space-separated methods `names` on one object, not on its prototype. An inherited method is looked up on
 * each call, so that whatever patches the prototype later, such as an error monitor, still takes effect.
 */
export function intercept<Args extends unknown[], Self = unknown>(
  target: object,
  names: string,
  wrapper: (proceed: () => unknown, args: Args, name: string, self: Self) => unknown,
): void {
  const methods = target as Record<string, Method>;
  for (const name of names.split(' ')) {
    const own = Object.hasOwn(target, name) ? methods[name] : undefined;
    function patched(this: Self, ...args: unknown[]) {
      const method: Method = own ?? Object.getPrototypeOf(target)[name];
      return wrapper(() => method.apply(this, args), args as Args, name, this);
    }
    // Libraries mark the functions that they have put in place, as fake timers do, and look for the mark later.
    Object.assign(patched, own);
    if (!Reflect.set(target, name, patched)) warnOfLock(name);
  }
}

/**
 * Wraps a built-in property of the window or the document. An assignment goes to `takeValue` first, and reaches the
 * real property unless that returns a truthy value. An inherited property is looked up on each use, as a method is.
 */
export function interceptProperty<Value>(
  target: object,
  name: string,
  get: (real: Value) => unknown,
  takeValue?: (value: Value) => unknown,
): void {
  const own = Object.getOwnPropertyDescriptor(target, name);
  const real = Object.create(Object.getPrototypeOf(target));
  if (own) Object.defineProperty(real, name, own);
  define(target, name, {
    get: () => get(Reflect.get(real, name, target)),
    set(value: Value) {
      if (!takeValue?.(value)) Reflect.set(real, name, value, own?.writable ? real : target);
    },
  });
}
