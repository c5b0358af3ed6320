import { isInViewport } from '../lib/viewport.js';
import { backlog } from './backlog.js';
import { connectedSlots } from './connected-slots.js';
import type { DeferredSlot } from './deferred-slot.js';
import { isHeadSlot } from './head/head-slots.js';
import { isFailure, type SlotReport } from './report.js';

/**
 * Declare your own scopes here, by the arguments that they take after the slot:
 * `declare module 'deferred-slot' { interface CustomScopes { withClass: [name: string] } }`
 */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- users fill it in
export interface CustomScopes {}

export type SlotScope = BuiltInScope & { [Name in keyof CustomScopes]: (...args: ScopeArguments<Name>) => SlotScope };

type ScopeArguments<Name> = Name extends keyof CustomScopes ? Extract<CustomScopes[Name], unknown[]> : never[];
type Test = (slot: DeferredSlot) => boolean;

/** A query over the page's slots. It holds no slot, and is answered anew each time it is read. */
export class BuiltInScope implements Iterable<DeferredSlot> {
  readonly #includes: Test;

  constructor(includes: Test) {
    this.#includes = includes;
  }

  [Symbol.iterator](): Iterator<DeferredSlot> {
    const all = connectedSlots() as readonly DeferredSlot[];
    return all.filter(this.#includes).values();
  }

  where(test: Test): SlotScope {
    return scopeOf((slot) => this.#includes(slot) && test(slot));
  }

  or(other: BuiltInScope): SlotScope {
    return scopeOf((slot) => this.#includes(slot) || other.#includes(slot));
  }

  named(...names: string[]): SlotScope {
    return this.where((slot) => names.includes(slot.name));
  }

  pending(): SlotScope {
    return this.where((slot) => slot.state === 'pending');
  }

  filled(): SlotScope {
    return this.where((slot) => slot.state === 'filled');
  }

  /** The slots that are `empty`, `timeout`, `error` or `blocked`. A tag in the head need not draw, so may be `empty`. */
  failed(): SlotScope {
    return this.where((slot) => isFailure(slot.state) && !(slot.state === 'empty' && isHeadSlot(slot)));
  }

  inView(): SlotScope {
    return this.where((slot) => {
      // A slot with no box is found by a marker, which it has only once it is set up.
      backlog().bringForward(slot);
      return isInViewport(slot);
    });
  }

  get count(): number {
    return [...this].length;
  }

  get first(): DeferredSlot | undefined {
    return [...this][0];
  }

  get last(): DeferredSlot | undefined {
    return [...this].at(-1);
  }

  load(): Promise<SlotReport[]> {
    return Promise.all([...this].map((slot) => slot.load()));
  }

  reload(): Promise<SlotReport[]> {
    return Promise.all([...this].map((slot) => slot.reload()));
  }

  cancel(): void {
    for (const slot of this) slot.cancel();
  }
}

class Scope extends BuiltInScope {}

const scopeOf = (includes: Test) => new Scope(includes) as SlotScope;

/** Every slot in the page, in document order. */
export const slots = scopeOf(() => true);

/** Adds a named scope, which chains like the built-in ones. */
export function scope<Name extends string>(
  name: Name,
  test: (slot: DeferredSlot, ...args: ScopeArguments<Name>) => boolean,
): void {
  if (name in BuiltInScope.prototype) throw new TypeError(`scope "${name}" is built in`);
  Reflect.set(Scope.prototype, name, function (this: Scope, ...args: ScopeArguments<Name>) {
    return this.where((slot) => test(slot, ...args));
  });
}
