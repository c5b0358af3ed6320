import type { Progress } from '../engine/progress.js';
import { tagReport } from '../engine/tag-report.js';
import { CONTENT } from '../lib/content.js';
import { makeElement } from '../lib/make-element.js';
import { nextTask } from '../lib/next-task.js';
import { pageSettings } from '../lib/page-settings.js';
import { trusted } from '../lib/trusted.js';
import { listen } from '../lib/waiting.js';
import { FRAME_KEY, type FrameJob, type FrameNews, type PageStyles } from './frame-protocol.js';
import { sizerFor } from './frame-size.js';
import type { Writer } from './writer.js';

// This must never have `allow-same-origin`, with which a `srcdoc` frame's scripts could lift their own sandbox.
const SANDBOX =
  'allow-scripts allow-forms allow-popups allow-popups-to-escape-sandbox allow-top-navigation-by-user-activation';

function stylesAt(element: Element): PageStyles {
  const { color, colorScheme, direction, textAlign } = getComputedStyle(element);
  // A frame whose scheme differs from the page's is opaque. One that a `<meta>` sets is not in the computed style.
  const meta = document.querySelector<HTMLMetaElement>('meta[name=color-scheme]');
  return { color, direction, textAlign, colorScheme: meta && colorScheme === 'normal' ? meta.content : colorScheme };
}

/** Takes from a frame only what it may say, with its times put on the page's clock. Throws if that is malformed. */
function readStatus(status: Progress, offset: number): Progress {
  const onPageClock = (time?: number) => time && time + offset;
  const read: Progress = {
    parsed: Boolean(status.parsed),
    written: Number(status.written),
    saidNoAd: Boolean(status.saidNoAd),
    ranInBackground: Boolean(status.ranInBackground),
    answeredAt: onPageClock(status.answeredAt),
    timersDueAt: onPageClock(status.timersDueAt),
    scripts: status.scripts.map(({ url, start, end, ok }) => ({
      url: String(url),
      start: start + offset,
      end: onPageClock(end),
      ok,
    })),
    errors: status.errors,
    warnings: status.warnings,
    // There is no related tag in the frame to wait for.
    waits: [],
    stopped: status.stopped && {
      code: status.stopped.code === 'limit-passed' ? 'limit-passed' : 'writer-failed',
      message: String(status.stopped.message),
    },
    appearance: { ...status.appearance },
  };
  // Whatever would break a report must throw now.
  tagReport(read);
  return read;
}

/** Writes a tag inside a frame. The frame runs its own copy of the loader, so a tag gets the same treatment there. */
export const isolatingWriter =
  ({ isSandboxed }: { isSandboxed: boolean }): Writer =>
  async (tag) => {
    const { signal } = tag;
    tag.progress.appearance = {};
    const source = await pageSettings().frameSource!();
    const content = makeElement(CONTENT);
    tag.place(content);
    const job: FrameJob = {
      key: FRAME_KEY,
      html: tag.html,
      ready: tag.ready,
      timeLeft: tag.timeLeft(),
      baseAddress: document.baseURI,
      styles: stylesAt(content),
    };
    const code = `${FRAME_KEY}=${JSON.stringify(job).replaceAll('<', '\\u003c')};${source}\n`;
    const html = trusted(
      'createHTML',
      `<!doctype html><base target=_top><body><script nonce="${pageSettings().nonce ?? ''}">${code}</script>`,
    );

    const style = 'display:block;border:0;min-width:100%;max-width:100%;min-height:100%';
    const frame = makeElement<HTMLIFrameElement>('iframe', { title: tag.title, height: 0, scrolling: 'no', style });
    if (isSandboxed) Object.assign(frame, { sandbox: SANDBOX, srcdoc: html });

    // A written frame takes the page's address, which tags read. It is blank again each time the slot moves.
    listen(frame, 'load', signal, async () => {
      // A frame that is written during its load event never gets another, and the loader in it waits for one.
      await nextTask();
      const inner = frame.contentDocument;
      if (inner?.URL !== 'about:blank' || inner.doctype) return;
      inner.write(html);
      inner.close();
    });

    const resize = sizerFor(frame);
    listen<MessageEvent<FrameNews>>(window, 'message', signal, ({ source, data }) => {
      if (source !== frame.contentWindow || data?.key !== FRAME_KEY) return;
      try {
        tag.update(readStatus(data.status, data.timeOrigin - performance.timeOrigin));
        resize(data.measures);
      } catch {
        tag.stop('frame-status-invalid', 'its frame posted a malformed status');
      }
    });
    content.append(frame);
  };
