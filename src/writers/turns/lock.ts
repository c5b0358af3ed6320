import { nextTask } from '../../lib/next-task.js';

export interface Ticket {
  granted: Promise<void>;
  /** Gives the lock back, or leaves the queue for it. */
  release(): void;
}

/** A first-come, first-served lock. Each handover gets a new task, so that a long queue is not one long task. */
export class Lock {
  readonly #queue: (() => void)[] = [];

  request(): Ticket {
    const queue = this.#queue;
    let grant!: () => void;
    const granted = new Promise<void>((resolve) => (grant = resolve));
    if (queue.push(grant) === 1) grant();

    return {
      granted,
      release() {
        const place = queue.indexOf(grant);
        if (place >= 0) queue.splice(place, 1);
        if (place === 0 && queue[0]) nextTask().then(queue[0]);
      },
    };
  }
}
