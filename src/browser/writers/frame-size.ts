import type { FrameMeasures } from './frame-protocol.js';

/**
 * Returns the function that makes `frame` as large as its content, which may grow and shrink.
 *
 * Content that is sized by the frame's own height, as with `100vh` and a margin, would grow for ever. So when it still
 * overflows as much as before, the frame grows by one pixel only, and then gives that back. Content that goes both ways
 * with it follows the frame. An animation does not.
 */
export function sizerFor(frame: HTMLIFrameElement): (measures: FrameMeasures) => void {
  let lastOverflow = 0;
  /** The pixel that the frame has just been given or has given back, and the measures from before that. */
  let test: { pixel: 1 | -1; before: FrameMeasures } | undefined;
  /** The height that the content has merely because of the frame's. */
  let echo: number | undefined;

  function tryPixel(pixel: 1 | -1, before: FrameMeasures, from: number): void {
    test = { pixel, before };
    frame.height = String(from + pixel);
  }

  return (measures) => {
    const { width, height, frameHeight } = measures;
    frame.width = String(width);
    if (test) {
      const { pixel, before } = test;
      if (frameHeight === before.frameHeight && height === before.height) return;
      test = undefined;
      lastOverflow = 0;
      const hasFollowed = frameHeight !== before.frameHeight && Math.sign(height - before.height) === pixel;
      if (hasFollowed && pixel === 1) return tryPixel(-1, measures, frameHeight);
      if (hasFollowed) echo = height;
    }
    if (height === echo || String(height) === frame.height) {
      if (height <= frameHeight) lastOverflow = 0;
      return;
    }
    echo = undefined;
    const overflow = height - frameHeight;
    if (lastOverflow > 0 && overflow >= lastOverflow) tryPixel(1, measures, Number(frame.height));
    else frame.height = String(height);
    lastOverflow = overflow;
  };
}
