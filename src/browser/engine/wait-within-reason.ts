import { nextTask } from '../lib/next-task.js';
import { delay, listen, onAbort, waitFor } from '../lib/waiting.js';
import type { RunningTag } from './tag.js';

/** The rest of its time is left for the tag to draw without what it waited for. */
const SHARE_OF_TIME_LEFT = 0.75;

/** Waits for `test`, which is tried again whenever the tag makes progress or something in its content loads or goes. */
export async function waitWithinReason(tag: RunningTag, test: () => boolean): Promise<void> {
  if (!tag.signal.aborted && test()) return;
  await waitFor(tag.signal, (done, signal) => {
    // A task later, since the tag's own handlers for the same event may start something more.
    async function retry(): Promise<void> {
      await nextTask();
      if (!signal.aborted && test()) done();
    }
    delay(tag.timeLeft() * SHARE_OF_TIME_LEFT, signal).then(done);
    tag.watchers.add(retry);
    onAbort(signal, () => tag.watchers.delete(retry));
    if (!tag.content) return;

    listen(tag.content, 'load error', signal, retry, { capture: true });
    const observer = new MutationObserver(retry);
    observer.observe(tag.content, { subtree: true, childList: true, attributes: true });
    onAbort(signal, () => observer.disconnect());
  });
}
