import type { Job } from './job.js';
import { createTag, type RunningTag } from './tag.js';

/** Makes a tag of `job`, and has `writer` write it. A writer's own failure stops the tag, with the cause. */
export function runTag(writer: (tag: RunningTag) => Promise<void>, job: Job, onFinish?: () => void): RunningTag {
  const tag = createTag(job);
  writer(tag).then(onFinish, (error: unknown) => tag.stop('writer-failed', String(error)));
  return tag;
}
