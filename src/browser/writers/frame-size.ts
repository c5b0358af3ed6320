import type { FrameMeasures } from './frame-protocol.js';

/** Content of `400vh` grows by this many pixels for the frame's one. More than that is an animation of its own. */
const LARGEST_ECHO = 4;

/**
 * Returns the function that makes `frame` as large as its content, which may grow and shrink.
 *
 * Content that is sized by the frame's own height, as with `100vh` and a margin, would grow for ever. So when it still
 * overflows as much as before, the frame grows by one pixel only, which shows whether the content follows.
 */
export function sizerFor(frame: HTMLIFrameElement): (measures: FrameMeasures) => void {
  let lastOverflow = 0;
  /** The measures from before the frame was given its one pixel. */
  let beforeTest: FrameMeasures | undefined;
  /** The height that the content took on merely because the frame grew. */
  let echo: number | undefined;

  return (measures) => {
    const { width, height, frameHeight } = measures;
    frame.width = String(width);
    if (beforeTest) {
      if (frameHeight === beforeTest.frameHeight && height === beforeTest.height) return;
      const growth = height - beforeTest.height;
      if (frameHeight !== beforeTest.frameHeight && growth > 0 && growth <= LARGEST_ECHO) echo = height;
      beforeTest = undefined;
      lastOverflow = 0;
    }
    if (height === echo || String(height) === frame.height) {
      if (height <= frameHeight) lastOverflow = 0;
      return;
    }
    echo = undefined;
    const overflow = height - frameHeight;
    if (lastOverflow > 0 && overflow >= lastOverflow) beforeTest = measures;
    lastOverflow = overflow;
    frame.height = String(beforeTest ? Number(frame.height) + 1 : height);
  };
}
