import { callQueue, postscribe } from '../compat/postscribe.js';
import { WriteStream } from '../compat/stream.js';
import { patchDocument } from '../patches/patch-document.js';

// The patches do not wait for the first call, so that `document.write` is the same function after a call as before it.
if (typeof document !== 'undefined') patchDocument(document);

const { waiting, streams } = callQueue();

export default Object.assign(postscribe, { queue: waiting, streams, WriteStream });

export type { Html, Options } from '../compat/options.js';
export type { Handle, Target } from '../compat/postscribe.js';
export type { Token } from '../compat/tokens.js';
