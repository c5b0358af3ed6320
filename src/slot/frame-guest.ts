import { imagesLoaded } from '../lib/images-loaded.js';
import { nextTask } from '../lib/next-task.js';
import { page } from '../lib/page.js';
import { eventOn, repeat } from '../lib/waiting.js';
import { FRAME_JOB, type FrameJob, type FrameNews } from '../writers/frame-writer.js';
import { nativeWriter } from '../writers/native/native-writer.js';
import { presume } from '../writers/ownership/owner.js';
import { runWriter } from '../writers/run-writer.js';
import { extentOf, look } from './look.js';
import { POLL_INTERVAL, watchContent } from './watch-content.js';

/** The inside of an isolated slot's frame: runs the tag, and tells the page how it is doing. */
export async function runAsFrameGuest({ html, ready, timeLeft }: FrameJob): Promise<void> {
  // The tag ends with its frame.
  const { signal } = new AbortController();
  document.body.style.margin = '0';
  await eventOn(window, ['load'], signal);
  await nextTask();

  let content: HTMLElement;
  let scheduled = false;
  let lastNews: string;

  async function report(): Promise<void> {
    if (scheduled) return;
    scheduled = true;
    await nextTask();
    const { progress } = tag;
    const sight = progress.stopped ? {} : look(content, ready);
    // The page is about to remove the frame, which would cancel its beacons.
    if (progress.saidNoAd || sight.markedUnfilled) await imagesLoaded(content, signal);
    scheduled = false;

    const { right, bottom } = progress.stopped ? new DOMRect() : extentOf(content);
    const news: FrameNews = {
      progress: { ...progress, sight },
      timeOrigin: performance.timeOrigin,
      width: Math.ceil(right),
      height: Math.ceil(bottom && content.scrollHeight),
    };
    const json = JSON.stringify(news);
    if (json !== lastNews) parent.postMessage({ [FRAME_JOB]: (lastNews = json) }, '*');
  }

  const { tag } = runWriter(nativeWriter, {
    html,
    signal,
    deadline: performance.now() + timeLeft,
    nonce: page.nonce,
    place(element) {
      content = document.body.appendChild(element);
      content.style.display = 'flow-root';
      watchContent(content, signal, report);
    },
    onProgress: report,
  });
  // Nothing else runs in here, so even a callback's write is this tag's.
  presume(tag);
  repeat(POLL_INTERVAL, AbortSignal.timeout(Math.max(0, Math.round(timeLeft))), report);
}
