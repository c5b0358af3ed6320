type Method = (...args: unknown[]) => unknown;

/**
 * Wraps a method on one object, not on its prototype. An inherited method is looked up on each call,
 * so that whatever patches the prototype later, such as an error monitor, still takes effect.
 */
export function intercept<Args extends unknown[]>(
  target: object,
  name: string,
  wrapper: (proceed: Method, ...args: Args) => unknown,
): void {
  const methods = target as Record<string, Method>;
  const own = Object.hasOwn(target, name) && methods[name];
  methods[name] = function (this: unknown, ...args) {
    const proceed = (own || (Object.getPrototypeOf(target)[name] as Method)).bind(this ?? target);
    return (this ?? target) === target ? wrapper(proceed, ...(args as Args)) : proceed(...args);
  };
}

/** Wraps the getter, and optionally the setter, of a built-in property on one object. */
export function interceptProperty<Value>(
  target: object,
  name: string,
  get: (real: Value) => unknown,
  takeValue?: (value: Value) => boolean,
): void {
  const real = Object.defineProperty({}, name, { ...findDescriptor(target, name) });
  Object.defineProperty(target, name, {
    configurable: true,
    get: () => get(Reflect.get(real, name, target)),
    set: (value: Value) => takeValue?.(value) || Reflect.set(real, name, value, target),
  });
}

function findDescriptor(object: object, name: string): PropertyDescriptor {
  return Object.getOwnPropertyDescriptor(object, name) ?? findDescriptor(Object.getPrototypeOf(object), name);
}
