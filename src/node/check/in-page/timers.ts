import type { Callers } from './caller.js';

/** How often the timers that are set at one place in the code have fired, and whether one was still due. */
export type Ticks = Record<string, { count: number; isLive: boolean }>;

/**
 * Watches the page's timers, to know when it has finished. Given the ticks of an earlier visit, it stops each timer
 * that never ends at the same tick, so that a rotating banner or a ticker is caught in the same state.
 */
export function tapTimers(callers: Callers, earlier: Ticks = {}) {
  const LONGEST_AWAITED = 5000;
  const REPEATS_AWAITED_FOR = 1500;
  const FRAME = 16;
  const counts = new Map<string, number>();
  const due = new Map<string, { key: string; delay: number }>();
  let isFrozen = false;

  const countOf = (key: string) => counts.get(key) ?? 0;
  const isSpent = (key: string) => earlier[key]?.isLive && countOf(key) >= earlier[key].count;

  function tapSetter(name: 'setTimeout' | 'setInterval' | 'requestAnimationFrame', family: string): void {
    const tapped = new Proxy(window[name], {
      apply(set, receiver, [handler, ...rest]) {
        const site = callers.site();
        if (!site) return Reflect.apply(set, receiver, [handler, ...rest]);
        const owner = callers.owner();
        const delay = Math.max(FRAME, Number(rest[0]) || 0);
        const key = `${site} ${owner} ${delay}`;

        function tick(...args: unknown[]): void {
          if (isFrozen || isSpent(key)) return;
          counts.set(key, countOf(key) + 1);
          if (name !== 'setInterval') due.delete(`${family} ${id}`);
          callers.runAs(owner, () => {
            if (typeof handler === 'function') handler.apply(window, args);
            else window.eval(handler);
          });
        }

        const id: number = Reflect.apply(set, receiver, [tick, ...rest]);
        due.set(`${family} ${id}`, { key, delay });
        return id;
      },
    });
    Reflect.set(window, name, tapped);
  }

  function tapClearer(name: 'clearTimeout' | 'clearInterval' | 'cancelAnimationFrame', family: string): void {
    const tapped = new Proxy(window[name], {
      apply(clear, receiver, args) {
        due.delete(`${family} ${args[0]}`);
        return Reflect.apply(clear, receiver, args);
      },
    });
    Reflect.set(window, name, tapped);
  }

  tapSetter('setTimeout', 'timer');
  tapSetter('setInterval', 'timer');
  tapClearer('clearTimeout', 'timer');
  tapClearer('clearInterval', 'timer');
  // A frame that is out of sight gets no animation frames, so they cannot be waited for there.
  if (window === top) {
    tapSetter('requestAnimationFrame', 'frame');
    tapClearer('cancelAnimationFrame', 'frame');
  }

  function isAwaited({ key, delay }: { key: string; delay: number }): boolean {
    if (isSpent(key)) return false;
    if (countOf(key) < (earlier[key]?.count ?? 0)) return true;
    return delay <= LONGEST_AWAITED && countOf(key) * delay < REPEATS_AWAITED_FOR;
  }

  return {
    areAwaited: () => [...due.values()].some(isAwaited),

    /** Stops them all. */
    freeze(): Ticks {
      isFrozen = true;
      const ticks: Ticks = {};
      for (const [key, count] of counts) ticks[key] = { count, isLive: false };
      for (const { key } of due.values()) ticks[key] = { count: countOf(key), isLive: true };
      return ticks;
    },
  };
}
