import { closeSync, fsyncSync, ftruncateSync, openSync, readFileSync, type Stats, writeSync } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';
import { toBytes } from './file-names.js';

const LARGEST_FILE = 50_000_000;
const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

export async function readPageFile(path: string): Promise<{ bytes: Buffer; stats: Stats }> {
  const stats = await stat(toBytes(path));
  if (stats.size > LARGEST_FILE) throw new Error('is over the limit of 50 MB');
  return { bytes: await readFile(toBytes(path)), stats };
}

/** Node runs a signal's listener only between tasks, so with one in place Ctrl-C cannot cut a synchronous write short. */
export function stopOnlyBetweenWrites(): void {
  for (const signal of STOP_SIGNALS) process.once(signal, () => process.kill(process.pid, signal));
}

function writeRange(file: number, bytes: Buffer, start: number, end: number): void {
  for (let position = start; position < end;) position += writeSync(file, bytes, position, end - position, position);
}

/**
 * Saves a page, which migration has only made longer, in the file that it came from. A new file renamed over it would
 * lose the owner, the group, the hard links and the ACL, and Node cannot even tell whether there is an ACL.
 */
export function growFile(path: string, { before, after }: { before: Buffer; after: Buffer }): void {
  const file = openSync(toBytes(path), 'r+');
  try {
    if (!readFileSync(file).equals(before))
      throw new Error('was changed while it was being migrated: run the command again');
    try {
      // The new end is written first, so that a full disk is met before any of the page is overwritten.
      writeRange(file, after, before.length, after.length);
      writeRange(file, after, 0, before.length);
      fsyncSync(file);
    } catch (error) {
      ftruncateSync(file, before.length);
      writeRange(file, before, 0, before.length);
      throw error;
    }
  } finally {
    closeSync(file);
  }
}

const CAUSES: Record<string, string> = {
  ENOENT: 'does not exist',
  EACCES: 'permission denied',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EROFS: 'the disk is read-only',
};

export const causeOf = (error: unknown) =>
  CAUSES[(error as NodeJS.ErrnoException).code ?? ''] ?? (error as Error).message;
