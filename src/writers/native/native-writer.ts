import { ScriptRunner } from '../script-runner.js';
import type { Tag } from '../tag.js';
import { CONTENT, type Job, type Writer } from '../writer.js';
import { WriteStream } from './write-stream.js';

/** Writes a tag with the browser's own parser. */
export const nativeWriter: Writer = async (job, tag, scripts) => {
  const stream = new WriteStream(CONTENT, job, tag, scripts);
  const writeLate = lateWriter(stream.root, job, tag);
  tag.sink = (text) => (stream.isRunningScript ? stream.write(text) : writeLate(text));
  job.place(stream.root);

  await stream.run(job.html);
  stream.close();
  await scripts.finish(stream.root, () => stream.runDeferred());
};

/** Timers and async scripts have no place in the tag's markup, so their writes form a second stream at its end. */
function lateWriter(content: Element, job: Job, tag: Tag): (text: string) => void {
  let stream: WriteStream | undefined;
  let running = false;
  const scripts = new ScriptRunner(job, tag);

  return (text) => {
    if (!stream) {
      stream = new WriteStream('deferred-late', job, tag, scripts);
      stream.root.style.display = 'contents';
      content.append(stream.root);
    }
    stream.write(text);
    if (!running && !stream.isRunningScript) runScripts(stream);
  };

  async function runScripts(late: WriteStream): Promise<void> {
    running = true;
    while (late.hasScriptsToRun && tag.live) {
      tag.expectDrawing(late);
      await late.run();
      await late.runDeferred();
      scripts.endTurn();
      tag.expectDrawing(late, false);
    }
    running = false;
  }
}
