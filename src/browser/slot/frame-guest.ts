import type { Appearance } from '../engine/appearance.js';
import { assumeOwner } from '../engine/owner.js';
import { runTag } from '../engine/run-tag.js';
import { imagesLoaded } from '../lib/images-loaded.js';
import { nextTask } from '../lib/next-task.js';
import { delay, eventOn, listen, type Span, span } from '../lib/waiting.js';
import { FRAME_KEY, type FrameJob, frameJob, type FrameMeasures, type FrameNews } from '../writers/frame-protocol.js';
import { nativeWriter } from '../writers/native-writer.js';
import { Clock } from './outcome/clock.js';
import { Lookout } from './outcome/lookout.js';
import { extentOf } from './outcome/shown-parts.js';
import { SILENT_DRAWING_INTERVAL, watchContent } from './outcome/watch-content.js';

function prepareDocument({ styles, baseAddress }: FrameJob): void {
  // A frame that starts with no height takes that of its body, which a widget's style sheet must not tie to the frame's.
  const height = innerHeight ? '' : 'height:auto!important;min-height:0!important';
  document.body.style = `margin:0;display:flow-root;${height}`;
  Object.assign(document.documentElement.style, styles);
  // The base is set only where it must be, since a page's policy may forbid that.
  if (document.baseURI !== baseAddress) document.querySelector('base')!.href = baseAddress;
}

function measure(content: Element, { direction }: FrameJob['styles']): FrameMeasures {
  const { left, right } = extentOf(content);
  return {
    width: direction === 'rtl' ? innerWidth - left : right,
    height: document.body.offsetHeight,
    frameHeight: innerHeight,
  };
}

const isExpected = ({ shows, mayStillDraw, hasPlaceToDraw }: Appearance) => !shows && (mayStillDraw || hasPlaceToDraw);

/** The inside of an isolated slot's frame: runs the tag, and tells the page how it is doing. */
async function runJob(job: FrameJob): Promise<void> {
  // The tag ends with its frame, so nothing aborts this.
  const signal = span();
  const { body } = document;
  prepareDocument(job);
  await eventOn(window, 'load', signal);
  await nextTask();

  const clock = new Clock({ timeout: job.timeLeft, settle: 0 });
  let content: Element = body;
  let isPostDue = false;
  let nextLook: Span | undefined;

  async function onChange(): Promise<void> {
    clock.isRunning = !document.hidden;
    if (isPostDue) return;
    isPostDue = true;
    await nextTask();
    const appearance = lookout.look();
    // The page is about to remove the frame, which would cancel its beacons.
    if (appearance.saidNoAd || tag.progress.saidNoAd) await imagesLoaded(body, signal);
    isPostDue = false;
    post(appearance);

    nextLook?.end();
    nextLook = span(signal);
    if (isExpected(appearance) && clock.isRunning && clock.timeLeft() > 0)
      delay(SILENT_DRAWING_INTERVAL, nextLook).then(onChange);
  }

  function post(appearance: Appearance): void {
    const news: FrameNews = {
      key: FRAME_KEY,
      status: { ...tag.progress, appearance },
      timeOrigin: performance.timeOrigin,
      measures: measure(content, job.styles),
    };
    parent.postMessage(news, '*');
  }

  const tag = runTag(nativeWriter, {
    html: job.html,
    ready: job.ready,
    signal,
    timeLeft: () => clock.timeLeft(),
    place(element) {
      content = element;
      body.append(element);
    },
    onProgress: onChange,
  });
  const lookout = new Lookout(tag, body, onChange);
  // Nothing else runs in here, so even a callback's write is this tag's.
  assumeOwner(tag);
  // The frame follows its content's size for as long as it lives, also after the ad has shown.
  watchContent(body, signal, onChange);
  listen(window, 'resize', signal, onChange);
  listen(document, 'visibilitychange', signal, onChange);
}

/** Runs the tag that this window was made for, if it is an isolated slot's frame. */
export function runIfFrameGuest(): void {
  const job = frameJob();
  if (job) runJob(job);
}
