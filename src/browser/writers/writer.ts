import type { RunningTag } from '../engine/tag.js';

/** Writes `tag.html`, and resolves once the tag has run to its end. What happens is recorded in `tag.progress`. */
export type Writer = (tag: RunningTag) => Promise<void>;
