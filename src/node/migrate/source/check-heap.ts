import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

const SPARE_SHARE = 0.15;
// V8 counts its young generation as available, though nothing can stay there.
const LEAST_SPARE_BYTES = 100e6;

function isNearlyFull(): boolean {
  const { total_available_size: available, heap_size_limit: limit } = getHeapStatistics();
  return available < Math.max(limit * SPARE_SHARE, LEAST_SPARE_BYTES);
}

/** Throws before the heap is full, since Node would then end the process and leave the other files undone. */
export function checkHeap(): void {
  if (!isNearlyFull()) return;
  // What fills it may be the garbage of an earlier file.
  setFlagsFromString('--expose-gc');
  runInNewContext('gc()');
  if (isNearlyFull()) throw new Error('needs more memory than Node allows: raise --max-old-space-size in NODE_OPTIONS');
}
