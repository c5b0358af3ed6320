import { nextTask } from '../lib/next-task.js';
import { delay, onAbort, type Signal, span, waitFor } from '../lib/waiting.js';

const POLL_INTERVAL = 20;

interface Request {
  place: number;
  isBlocked(): unknown;
  grant(): void;
}

const requests = new Set<Request>();
let holder: Request | undefined;

let isPolling = false;

/** Gives a free turn to the first tag that can use it. */
export function advance(): void {
  if (holder) return;
  holder = [...requests].sort((a, b) => a.place - b.place).find((request) => !request.isBlocked());
  holder?.grant();
}

/** For a wait that time alone may end. */
export async function advanceSoon(): Promise<void> {
  if (isPolling) return;
  isPolling = true;
  await delay(POLL_INTERVAL, span());
  isPolling = false;
  advance();
}

/** Waits for the page-wide turn, and holds it until `signal` is aborted. A tag that is blocked keeps it from nobody. */
export function takeTurn(place: number, isBlocked: () => unknown, signal: Signal): Promise<void> {
  return waitFor(signal, (grant) => {
    const request = { place, isBlocked, grant };
    requests.add(request);
    onAbort(signal, () => {
      requests.delete(request);
      if (holder !== request) return;
      holder = undefined;

      // Each handover gets a new task, to keep tasks short.
      if (requests.size) nextTask().then(advance);
    });
    advance();
  });
}
