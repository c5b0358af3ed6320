import { runAsFrameGuest } from '../slot/frame-guest.js';
import { FRAME_JOB, type FrameJob } from '../writers/frame-writer.js';
import { install } from './install.js';

/** The function in which the build wraps this whole script. */
declare const deferredSlotLoader: () => void;

const script = document.currentScript;
install(() => `(${deferredSlotLoader})()`, { ...script?.dataset, nonce: script?.nonce });

// Markup can make a global of this name too, but only one that is an element and no own property.
const frameJob = Object.getOwnPropertyDescriptor(window, FRAME_JOB)?.value as FrameJob | undefined;
if (frameJob) {
  Reflect.deleteProperty(window, FRAME_JOB);
  runAsFrameGuest(frameJob);
}
