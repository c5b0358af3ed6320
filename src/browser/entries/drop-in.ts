import { runAsFrameGuest } from '../slot/frame-guest.js';
import { FRAME_KEY, type FrameJob } from '../writers/frame-writer.js';
import { install } from './install.js';

/** The function in which the build wraps this whole script. */
declare const loader: () => void;

const script = document.currentScript;
install(() => `(${loader})()`, { ...script?.dataset, nonce: script?.nonce });

// Markup can make a global of this name too, but never an array.
const frameJob = Reflect.get(window, FRAME_KEY) as unknown;
if (Array.isArray(frameJob)) runAsFrameGuest(frameJob as FrameJob);
