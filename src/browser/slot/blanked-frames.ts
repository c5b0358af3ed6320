import { nextTask } from '../lib/next-task.js';
import { observeSize } from '../lib/observe.js';
import type { Signal } from '../lib/waiting.js';

/** A frame this small is a beacon or a helper, and never was the ad. */
const LARGEST_HELPER = 2;

/** Whether `frame` is empty, and has no address from which it could fill itself again. */
function isBlank(frame: HTMLIFrameElement): boolean {
  if (frame.srcdoc || !/^\s*($|about:blank|javascript:)/i.test(frame.getAttribute('src') ?? '')) return false;
  const inner = frame.contentDocument;
  return Boolean(inner) && !inner!.querySelector('head>*,body>*');
}

/**
 * A browser gives each frame a new document when an element around it is moved, so an ad that a script has written into
 * one is gone. Calls `listener` if `content` has such a frame, once that is laid out, so not while its route is hidden.
 * https://html.spec.whatwg.org/multipage/iframe-embed-object.html#the-iframe-element
 */
export function onBlankedFrame(content: Element, signal: Signal, listener: () => void): void {
  for (const frame of [...content.querySelectorAll('iframe')].filter(isBlank)) {
    observeSize(frame, signal, async () => {
      // The tag may fill the frame again from its load event.
      await nextTask();
      const isAdSized = Math.min(frame.clientWidth, frame.clientHeight) > LARGEST_HELPER;
      if (!signal.aborted && isAdSized && isBlank(frame)) listener();
    });
  }
}
