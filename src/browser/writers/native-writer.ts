import { placeContent } from '../engine/adopt.js';
import { finishTag } from '../engine/finish-tag.js';
import type { RunningTag } from '../engine/tag.js';
import { CONTENT } from '../lib/content.js';
import { nextTask } from '../lib/next-task.js';
import { inOrder } from '../order/in-order.js';
import { createWriteStream } from './native/write-stream.js';
import type { Writer } from './writer.js';

/** Writes a tag with the browser's own parser. */
export const nativeWriter: Writer = inOrder(async (tag) => {
  const stream = createWriteStream(CONTENT, tag);
  let writeLate: ((text: string) => void) | undefined;
  tag.sink = (text) => {
    if (stream.isInScript()) return stream.write(text);
    writeLate ??= lateWriter(stream.root, tag);
    writeLate(text);
  };
  placeContent(stream.root, tag);

  await stream.run(tag.html);
  stream.close();
  await finishTag(tag, stream.deferred.isEmpty ? undefined : () => stream.deferred.run());
});

/** Timers and async scripts have no place in the tag's markup, so their writes form a second stream at its end. */
function lateWriter(content: Element, tag: RunningTag): (text: string) => void {
  const stream = createWriteStream('deferred-late', tag);
  let running = Promise.resolve();
  stream.root.style.display = 'contents';
  content.append(stream.root);

  return (text) => {
    tag.expectDrawing(stream);
    stream.write(text);
    // A task later, since WebKit runs microtasks in the middle of the timer's next write, which would then be cut short.
    running = running.then(nextTask).then(async () => {
      tag.expectDrawing(stream);
      await stream.run();
      await stream.deferred.run();
      tag.stopExpecting(stream);
    });
  };
}
