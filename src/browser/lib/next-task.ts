const waiting: (() => void)[] = [];
let channel: MessageChannel | undefined;

/**
 * Resolves in a task of its own, first come first served, so that many slots never add up to one long task.
 * A message is used because timers are clamped, and throttled in a background tab.
 */
export function nextTask(): Promise<void> {
  return new Promise((resolve) => {
    if (!channel) {
      channel = new MessageChannel();
      channel.port1.onmessage = () => waiting.shift()!();
    }
    waiting.push(resolve);
    channel.port2.postMessage(0);
  });
}

let sharedTask: Promise<void> | undefined;

/** Like `nextTask`, but all who wait go on in one task: for work that is too light to be worth one each. */
export function afterThisTask(): Promise<void> {
  sharedTask ??= nextTask().then(() => {
    sharedTask = undefined;
  });
  return sharedTask;
}
