import { pagePart } from './page.js';
import { keepIn, repeat, type Signal, span } from './waiting.js';

const POLL_INTERVAL = 100;

const polling = pagePart('polling', () => ({ actions: new Set<() => void>(), timer: span() }));

/** Calls `action` ten times a second until `signal` is aborted. One timer serves all, and stops with the last. */
export function poll(signal: Signal, action: () => void): void {
  const state = polling();
  if (!state.actions.size) {
    state.timer = span();
    repeat(POLL_INTERVAL, state.timer, () => state.actions.forEach((each) => each()));
  }
  keepIn(state.actions, action, signal, state.timer.end);
}
