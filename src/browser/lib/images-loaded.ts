import { nextTask } from './next-task.js';
import { delay, listen, type Signal, waitFor } from './waiting.js';

// A silent beacon must not hold up whatever comes next.
const LONGEST_WAIT = 1000;

/** Waits until each image in `root` has loaded or failed. */
export async function imagesLoaded(root: Element, signal: Signal): Promise<void> {
  const areLoaded = () => [...root.querySelectorAll('img')].every((image) => image.complete);
  if (!signal.aborted && areLoaded()) return;
  await waitFor(signal, (done, signal) => {
    delay(LONGEST_WAIT, signal).then(done);
    // The event comes here first, so the wait ends a task later, when the image's own handlers have run.
    listen(root, 'load error', signal, () => nextTask().then(() => areLoaded() && done()), { capture: true });
  });
}
