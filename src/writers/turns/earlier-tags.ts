import { onAbort } from '../../lib/waiting.js';
import type { Tag } from '../tag.js';
import type { Job } from '../writer.js';

/** The deadline of each running tag, in the order in which they started. */
const deadlines = new Map<Tag, number>();

/** Lists `tag` as running until the returned function is called. */
export function enlist(tag: Tag, { deadline, signal }: Job): () => void {
  const delist = () => void deadlines.delete(tag);
  deadlines.set(tag, deadline);
  onAbort(signal, delist);
  return delist;
}

/** Whether a tag that started before this one may still define something that it needs. */
export function hasEarlierTags(tag: Tag): boolean {
  for (const [other, deadline] of deadlines) {
    if (other === tag) break;
    if (!other.progress.parsed && deadline > performance.now()) return true;
  }
  return false;
}
