import { warn } from '../lib/warn.js';

type Method = (...args: unknown[]) => unknown;

/** Another library may have locked `name`. Tags that need the patch then suffer, but the loader goes on. */
function warnUnless(isPatched: boolean, name: string): void {
  if (!isPatched) warn(`cannot patch ${name}`);
}

export function define(target: object, name: string, property: PropertyDescriptor): void {
  warnUnless(Reflect.defineProperty(target, name, { configurable: true, ...property }), name);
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
    warnUnless(Reflect.set(target, name, patched), name);
  }
}

/**
 * Wraps the getter of a built-in property of the window or the document. `takeValue` may keep an assignment from it.
 * An inherited property, too, is looked up on each use.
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
