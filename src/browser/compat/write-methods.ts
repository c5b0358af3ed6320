import { likelyOwner, noteStillRunning } from '../engine/owner.js';
import type { RunningTag } from '../engine/tag.js';
import { replaceWriteMethod } from '../patches/route-writes.js';

/**
 * Gives `tag` the `document.write` that postscribe would. Unlike the browser's, it can be called apart from the
 * document, as in `var w = document.write; w(html)`, and it writes nothing for `null` and `undefined`.
 */
export function giveWriteMethods(tag: RunningTag): void {
  const doc = tag.document;
  const writeWith =
    (ending: string) =>
    (...pieces: unknown[]) => {
      // A library may keep the function from the call that loaded it, and use it in a later one.
      (likelyOwner(doc) ?? tag).write(pieces.join('') + ending);
      noteStillRunning(doc);
    };
  replaceWriteMethod(tag, 'write', writeWith(''));
  replaceWriteMethod(tag, 'writeln', writeWith('\n'));
}
