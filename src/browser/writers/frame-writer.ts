import type { Progress } from '../engine/progress.js';
import { tagReport } from '../engine/tag-report.js';
import { CONTENT } from '../lib/content.js';
import { makeElement } from '../lib/make-element.js';
import { nextTask } from '../lib/next-task.js';
import { pageSettings } from '../lib/page-settings.js';
import { trusted } from '../lib/trusted.js';
import { listen } from '../lib/waiting.js';
import type { Writer } from './writer.js';

// Never `allow-same-origin`: with scripts allowed, a `srcdoc` frame could then lift its own sandbox.
const SANDBOX =
  'allow-scripts allow-forms allow-popups allow-popups-to-escape-sandbox allow-top-navigation-by-user-activation';

/** The global in which a frame finds its job, and the first item of each message that it posts. */
export const FRAME_KEY = 'deferredSlotFrame';

/** What a tag would inherit from the page, and its frame's root is given. */
type PageStyles = Pick<CSSStyleDeclaration, 'color' | 'colorScheme' | 'direction' | 'textAlign'>;

export type FrameJob = [
  html: string,
  ready: string | null | undefined,
  timeLeft: number,
  base: string,
  styles: PageStyles,
];
export type FrameNews = [key: typeof FRAME_KEY, status: Progress, timeOrigin: number, width: number, height: number];

function stylesAt(element: Element): PageStyles {
  const { color, colorScheme, direction, textAlign } = getComputedStyle(element);
  // A frame whose scheme differs from the page's is opaque. One that a `<meta>` sets is not in the computed style.
  const meta = document.querySelector<HTMLMetaElement>('meta[name=color-scheme]');
  return { color, direction, textAlign, colorScheme: meta && colorScheme === 'normal' ? meta.content : colorScheme };
}

/** A frame's status, with its times put on the page's clock. A malformed one throws, and so is never taken. */
function readStatus(status: Progress, offset: number): Progress {
  const read = {
    ...status,
    scripts: status.scripts.map((script) => ({
      ...script,
      start: script.start + offset,
      end: script.end && script.end + offset,
    })),
    stopped: status.stopped && { code: 'limit-passed' as const, message: String(status.stopped.message) },
    appearance: { ...status.appearance },
    // It has no related tag in there, and must not be able to stop its deadline.
    isWaiting: false,
    waits: [],
  };
  // Whatever would break a report must throw now.
  tagReport(read);
  return read;
}

/** Writes a tag inside a frame. The frame runs its own copy of the loader, so a tag gets the same treatment there. */
export const frameWriter =
  (sandboxed: boolean): Writer =>
  async (tag) => {
    const { signal } = tag;
    tag.progress.appearance = {};
    const source = await pageSettings().frameSource!();
    const content = makeElement(CONTENT);
    tag.place(content);
    const job: FrameJob = [tag.html, tag.ready, tag.timeLeft(), document.baseURI, stylesAt(content)];
    const code = `${FRAME_KEY}=${JSON.stringify(job).replaceAll('<', '\\u003c')};${source}\n`;
    const html = trusted(
      'createHTML',
      `<!doctype html><base target=_top><body><script nonce="${pageSettings().nonce ?? ''}">${code}</script>`,
    );

    const style = 'display:block;border:0;min-width:100%;max-width:100%;min-height:100%';
    const frame = makeElement<HTMLIFrameElement>('iframe', { title: tag.title, height: 0, scrolling: 'no', style });
    if (sandboxed) Object.assign(frame, { sandbox: SANDBOX, srcdoc: html });

    // A written frame takes the page's address, which tags read. It is blank again each time the slot moves.
    listen(frame, 'load', signal, async () => {
      // Written during its load event, a frame would never get another.
      await nextTask();
      const inner = frame.contentDocument;
      if (inner?.URL !== 'about:blank' || inner.doctype) return;
      inner.write(html);
      inner.close();
    });

    let lastGrowth = 0;
    listen<MessageEvent<FrameNews>>(window, 'message', signal, ({ source, data }) => {
      if (source !== frame.contentWindow || data?.[0] !== FRAME_KEY) return;
      const [, status, timeOrigin, width, height] = data;
      tag.update(readStatus(status, timeOrigin - performance.timeOrigin));

      // Content that is sized by the frame's own height would grow by the same amount for ever.
      const growth = height - Number(frame.height);
      Object.assign(frame, growth === lastGrowth ? { width } : { width, height });
      lastGrowth = growth;
    });
    content.append(frame);
  };
