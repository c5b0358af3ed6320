import { page } from '../lib/page.js';
import { trustedHtml } from '../lib/trusted.js';
import { CONTENT, type Job, type Progress, type Writer } from './writer.js';

// Never `allow-same-origin`: with scripts allowed, a `srcdoc` frame could then lift its own sandbox.
const SANDBOX = 'allow-scripts allow-forms allow-popups allow-popups-to-escape-sandbox allow-top-navigation-by-user-activation';

/** The global in which a frame finds its job. */
export const FRAME_JOB = 'deferredSlotJob';

export type FrameJob = Pick<Job, 'html' | 'ready'> & { timeLeft: number };

/** What a frame posts to the page, as JSON under the key `FRAME_JOB`, whenever any of it changes. */
export interface FrameNews {
  progress: Progress;
  timeOrigin: number;
  width: number;
  height: number;
}

/** Writes a tag inside a frame. The frame runs its own copy of the loader, so a tag gets the same treatment there. */
export const frameWriter = (sandboxed: boolean): Writer => async (job, tag) => {
  tag.update({ sight: {} });
  const html = frameDocument(job, await page.frameSource!());
  if (!tag.live) return;

  const frame = document.createElement('iframe');
  frame.title = job.title ?? '';
  frame.height = '0';
  frame.setAttribute('scrolling', 'no');
  frame.style.cssText = 'display:block;border:0;min-width:100%;max-width:100%;min-height:100%';
  if (sandboxed) {
    frame.setAttribute('sandbox', SANDBOX);
    frame.srcdoc = html;
  } else {
    // A written frame takes the page's address, which tags read. It is blank again each time the slot moves.
    frame.addEventListener('load', () => {
      const inner = frame.contentDocument;
      if (!inner || inner.doctype || inner.URL !== 'about:blank') return;
      inner.write(html);
      inner.close();
    }, { signal: job.signal });
  }

  let lastGrowth = 0;
  addEventListener('message', ({ source, data }) => {
    if (source !== frame.contentWindow || typeof data?.[FRAME_JOB] !== 'string') return;
    const news = JSON.parse(data[FRAME_JOB]) as FrameNews;
    tag.update(trustedProgress(news));
    // Content that is sized by the frame's own height would grow by the same amount for ever.
    const growth = news.height - Number(frame.height);
    if (growth !== lastGrowth) frame.height = `${news.height}`;
    lastGrowth = growth;
    frame.width = `${news.width}`;
  }, { signal: job.signal });

  const content = document.createElement(CONTENT);
  content.append(frame);
  job.place(content);
};

function frameDocument({ html, ready, deadline, nonce = '' }: Job, loader: string): string {
  const frameJob: FrameJob = { html, ready, timeLeft: deadline - performance.now() };
  const json = JSON.stringify(frameJob).replaceAll('<', '\\u003c');
  // The tag's name is split so that this source can itself stand inside a script element.
  const [open, close] = ['', '/'].map((slash) => `<${slash}script`);
  return trustedHtml(
    `<!doctype html><base target=_top><body>${open} nonce="${nonce.replace(/[&"]/g, '')}">${FRAME_JOB}=${json};${loader}\n${close}>`,
  );
}

/** The tag can post messages as its frame too, so a report takes nothing from one but text and numbers. */
function trustedProgress({ progress, timeOrigin }: FrameNews): Progress {
  const onPageClock = (time: number) => time + timeOrigin - performance.timeOrigin || 0;
  return {
    ...progress,
    sight: { ...progress.sight },
    stopped: progress.stopped && String(progress.stopped),
    errors: progress.errors.map(String),
    scripts: progress.scripts.map(({ url, start, end, ok }) => ({
      url: String(url),
      start: onPageClock(start),
      end: end && onPageClock(end),
      ok: Boolean(ok),
    })),
  };
}
