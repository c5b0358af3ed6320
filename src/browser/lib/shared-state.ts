/**
 * State that hangs on `host`. The drop-in, the writer and `postscribe()` are bundled apart and may meet on one page,
 * where the patches of whichever came first serve the tags of all. The number changes when a state's shape does.
 */
export function sharedState<State>(host: object, name: string, create: () => State): State {
  const states = host as Record<symbol, State | undefined>;
  const key = Symbol.for(`deferred-slot.2.${name}`);
  states[key] ??= create();
  return states[key];
}
