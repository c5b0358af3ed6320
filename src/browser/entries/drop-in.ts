import { runIfFrameGuest } from '../slot/frame-guest.js';
import { install } from './install.js';

/** The function in which the build wraps this whole script. */
declare const loader: () => void;

const script = document.currentScript;
install(() => `(${loader})()`, { ...script?.dataset, nonce: script?.nonce });

runIfFrameGuest();
