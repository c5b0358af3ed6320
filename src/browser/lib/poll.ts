import { keepIn, listen, repeat, type Signal, span } from './waiting.js';

export const POLL_INTERVAL = 100;

const actions = new Set<() => void>();
const runAll = () => actions.forEach((action) => action());
let polling = span();

/**
 * Calls `action` ten times a second, and when the tab is hidden or shown, until `signal` is aborted.
 * One timer serves all, and stops with the last.
 */
export function poll(signal: Signal, action: () => void): void {
  if (!actions.size) {
    polling = span();
    repeat(POLL_INTERVAL, polling, runAll);
    listen(document, 'visibilitychange', polling, runAll);
  }
  keepIn(actions, action, signal, polling.end);
}
