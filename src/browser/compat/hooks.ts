import { pagePart } from '../lib/page.js';
import { reportUncaught } from '../lib/uncaught-errors.js';

const hookErrors = pagePart('hook-errors', () => ({ isBeingReported: false }));

/** Calls one of the caller's hooks. What it throws is reported, and stops neither the call nor the queue. */
export function callHook<Result>(hook: () => Result): Result | undefined {
  try {
    return hook();
  } catch (error) {
    hookErrors().isBeingReported = true;
    reportUncaught(error, document);
    hookErrors().isBeingReported = false;
    return undefined;
  }
}

/** Whether the error event that is being dispatched is about a hook, and so is not a tag's. */
export const isHookError = () => hookErrors().isBeingReported;
