// What an isolated slot and the copy of the loader in its frame tell each other.

import type { Progress } from '../engine/progress.js';

/** The global in which a frame finds its job, and the mark of each message that it posts. */
export const FRAME_KEY = 'deferredSlotFrame';

/** What a tag would inherit from the page, and its frame's root is given. */
export type PageStyles = Pick<CSSStyleDeclaration, 'color' | 'colorScheme' | 'direction' | 'textAlign'>;

export interface FrameJob {
  key: typeof FRAME_KEY;
  html: string;
  ready?: string | null;
  timeLeft: number;
  baseAddress: string;
  styles: PageStyles;
}

export interface FrameMeasures {
  /** The size that the content needs. */
  width: number;
  height: number;
  /** The height that the frame had when that was measured. */
  frameHeight: number;
}

export interface FrameNews {
  key: typeof FRAME_KEY;
  status: Progress;
  /** The moment from which the times in `status` count. */
  timeOrigin: number;
  measures: FrameMeasures;
}

/** The job of this window, if it is an isolated slot's frame. Markup can make a global of that name too, but no key. */
export function frameJob(): FrameJob | undefined {
  const job = Object.getOwnPropertyDescriptor(window, FRAME_KEY)?.value as FrameJob | undefined;
  return job?.key === FRAME_KEY ? job : undefined;
}
