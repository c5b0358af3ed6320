import type { Callers, Owner } from './caller.js';

/** The random numbers and times that each place in the code was given, in order. */
export type Readings = Record<string, { owner: Owner; value: unknown; isRandom: boolean }[]>;

/**
 * Notes each random number and time that the page reads. Given those of an earlier visit, it hands them out again,
 * so that cache-busting numbers, generated ids and picks from a list come out the same.
 */
export function tapChance(callers: Callers, earlier: Readings = {}) {
  // Taking a stack trace costs microseconds, which a game or a hash function would multiply.
  let readingsLeft = 30_000;
  const readings: Readings = {};
  const RANDOM_KINDS = ['random', 'randomUUID', 'bytes'];

  function replayed(site: string, owner: Owner): unknown {
    const queue = earlier[site] ?? [];
    let index = queue.findIndex((reading) => reading.owner === owner);
    // An injected script may land in a slot in one visit and outside it in the other.
    if (index < 0) index = queue.findIndex((reading) => typeof reading.owner !== 'number' || typeof owner !== 'number');
    return index < 0 ? undefined : queue.splice(index, 1)[0]!.value;
  }

  function read<Value>(kind: string, real: Value): Value {
    readingsLeft -= 1;
    const place = readingsLeft > 0 && callers.site();
    if (!place) return real;
    const site = `${kind} ${place}`;
    const owner = callers.owner();
    const value = (replayed(site, owner) as Value | undefined) ?? real;
    readings[site] ??= [];
    readings[site].push({ owner, value, isRandom: RANDOM_KINDS.includes(kind) });
    return value;
  }

  /** Where the earlier visit has no reading, time runs on from the last one that it had. */
  function clock(kind: string): (real: number) => number {
    let offset = 0;
    return (real) => {
      const time = read(kind, real + offset);
      offset = time - real;
      return time;
    };
  }

  /** Passes what a method or a getter returns through `change`. */
  function tap<Value>(holder: object, name: string, change: (real: Value) => Value): void {
    const descriptor = Object.getOwnPropertyDescriptor(holder, name);
    if (!descriptor) return;
    const part = descriptor.get ? 'get' : 'value';
    const tapped = new Proxy(descriptor[part], {
      apply: (original, receiver, args) => change(Reflect.apply(original, receiver, args)),
    });
    Object.defineProperty(holder, name, { [part]: tapped });
  }

  const repeat = (holder: object, name: string) => tap(holder, name, (real) => read(name, real));
  repeat(Math, 'random');
  repeat(Crypto.prototype, 'randomUUID');
  repeat(Document.prototype, 'lastModified');
  repeat(Performance.prototype, 'timeOrigin');
  for (const name of Object.keys(PerformanceTiming.prototype)) repeat(PerformanceTiming.prototype, name);
  tap(Crypto.prototype, 'getRandomValues', (array: ArrayBufferView) => {
    const bytes = new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
    bytes.set(read('bytes', [...bytes]).slice(0, bytes.length));
    return array;
  });

  const pageClock = clock('page time');
  tap(Performance.prototype, 'now', pageClock);
  tap(Event.prototype, 'timeStamp', (real) => read('event time', real));

  tap(Date, 'now', clock('date'));
  const { now } = Date;
  window.Date = new Proxy(Date, {
    apply: (RealDate) => new RealDate(now()).toString(),
    construct: (RealDate, args, target) => Reflect.construct(RealDate, args.length ? args : [now()], target),
  });
  Date.prototype.constructor = Date;

  return readings;
}
