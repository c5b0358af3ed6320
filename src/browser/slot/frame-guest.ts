import { assumeOwner } from '../engine/owner.js';
import { runTag } from '../engine/run-tag.js';
import { imagesLoaded } from '../lib/images-loaded.js';
import { nextTask } from '../lib/next-task.js';
import { poll, POLL_INTERVAL } from '../lib/poll.js';
import { eventOn, span } from '../lib/waiting.js';
import { FRAME_KEY, type FrameJob, type FrameNews } from '../writers/frame-writer.js';
import { nativeWriter } from '../writers/native-writer.js';
import { appearanceOf } from './outcome/appearance.js';
import { extentOf } from './outcome/shown-parts.js';
import { watchContent } from './outcome/watch-content.js';

/** The inside of an isolated slot's frame: runs the tag, and tells the page how it is doing. */
export async function runAsFrameGuest([html, ready, timeLeft, base, styles]: FrameJob): Promise<void> {
  // The tag ends with its frame.
  const signal = span();
  const { body } = document;
  body.style = 'margin:0;display:flow-root';
  Object.assign(document.documentElement.style, styles);
  // Set only where it must be, since a page's policy may forbid it.
  if (document.baseURI !== base) document.querySelector('base')!.href = base;
  await eventOn(window, 'load', signal);
  await nextTask();

  let content: HTMLElement;
  let posting: unknown;
  function onChange(): void {
    posting ??= post();
  }

  async function post(): Promise<void> {
    await nextTask();
    const { progress } = tag;
    const appearance = appearanceOf(body, progress, ready);
    // The page is about to remove the frame, which would cancel its beacons.
    if (appearance.saidNoAd) await imagesLoaded(body, signal);
    posting = undefined;
    const { left, right } = extentOf(content);
    const news: FrameNews = [
      FRAME_KEY,
      { ...progress, appearance },
      performance.timeOrigin,
      styles.direction === 'rtl' ? innerWidth - left : right,
      body.offsetHeight,
    ];
    parent.postMessage(news, '*');
  }

  const tag = runTag(nativeWriter, {
    html,
    signal,
    timeLeft: () => timeLeft,
    place(element) {
      content = element;
      body.append(element);
    },
    onProgress: onChange,
  });
  // Nothing else runs in here, so even a callback's write is this tag's.
  assumeOwner(tag);
  watchContent(body, signal, onChange);
  poll(signal, () => {
    if (!document.hidden) timeLeft -= POLL_INTERVAL;
    if (timeLeft > 0) onChange();
  });
}
