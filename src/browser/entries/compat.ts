import { postscribe } from '../compat/postscribe.js';
import { patchDocument } from '../patches/patch-document.js';

// Not left to the first call, so that `document.write` is the same function after a call as before it.
if (typeof document !== 'undefined') patchDocument(document);

export default postscribe;

export type { Html, Options } from '../compat/options.js';
export type { Handle, Target } from '../compat/postscribe.js';
export type { Token } from '../compat/tokens.js';
