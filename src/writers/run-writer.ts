import { own } from './ownership/owner.js';
import { ScriptRunner } from './script-runner.js';
import { Tag } from './tag.js';
import { enlist } from './turns/earlier-tags.js';
import type { Job, Writer } from './writer.js';

/** Starts `writer` on a job. `finished` never rejects: a writer's own failure stops the tag, with the cause. */
export function runWriter(writer: Writer, job: Job): { tag: Tag; finished: Promise<void> } {
  const tag = new Tag(job);
  const scripts = new ScriptRunner(job, tag);
  const delist = enlist(tag, job);
  const place = (content: HTMLElement) => {
    own(content, tag);
    job.place(content);
  };
  const finished = writer({ ...job, place }, tag, scripts)
    .catch((error: unknown) => tag.update({ stopped: tag.progress.stopped ?? String(error) }))
    .finally(() => {
      scripts.endTurn();
      delist();
    });
  return { tag, finished };
}
