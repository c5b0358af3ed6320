import { pagePart } from './page.js';

/** A message is used because timers are clamped, and throttled in a background tab. */
function createTasks() {
  const waiting: (() => void)[] = [];
  const channel = new MessageChannel();
  channel.port1.onmessage = () => waiting.shift()!();
  return { waiting, channel, shared: undefined as Promise<void> | undefined };
}

const pageTasks = pagePart('tasks', createTasks);

/** Resolves in a task of its own, first come first served, so that many slots never add up to one long task. */
export function nextTask(): Promise<void> {
  // jsdom has no channels.
  if (typeof MessageChannel === 'undefined') return new Promise((resolve) => setTimeout(resolve));
  const { waiting, channel } = pageTasks();
  return new Promise((resolve) => {
    waiting.push(resolve);
    channel.port2.postMessage(0);
  });
}

/** Like `nextTask`, but all who wait go on in one task: for work that is too light to be worth one each. */
export function afterThisTask(): Promise<void> {
  const tasks = pageTasks();
  tasks.shared ??= nextTask().then(() => {
    tasks.shared = undefined;
  });
  return tasks.shared;
}
