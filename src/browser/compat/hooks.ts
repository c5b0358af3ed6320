let isReporting = false;

/** Calls one of the caller's hooks. What it throws is reported, and holds up neither the call nor the queue. */
export function callHook<Result>(hook: () => Result): Result | undefined {
  try {
    return hook();
  } catch (error) {
    isReporting = true;
    reportError(error);
    isReporting = false;
    return undefined;
  }
}

/** Whether the error event that is being dispatched is about a hook, and so is not a tag's. */
export const isHookError = () => isReporting;
