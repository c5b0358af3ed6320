import { randomUUID } from 'node:crypto';
import { access, constants, open, readFile, realpath, rename, rm, stat } from 'node:fs/promises';

const LARGEST_FILE = 50_000_000;

export async function readPageFile(path: string): Promise<Buffer> {
  const found = await stat(path);
  if (found.size > LARGEST_FILE) throw new Error('is over the limit of 50 MB');
  return readFile(path);
}

/** Replaces a file in one step, so that it is never seen half written. A symbolic link stays a link. */
export async function replaceFile(path: string, bytes: Buffer): Promise<void> {
  const target = await realpath(path);
  await access(target, constants.W_OK);
  const { mode, uid, gid } = await stat(target);
  const draft = `${target}.${randomUUID().slice(0, 8)}.tmp`;
  try {
    const file = await open(draft, 'wx');
    try {
      await file.writeFile(bytes);
      // Only root may give a file away. For anyone else it becomes their own, as it would in an editor.
      await file.chown(uid, gid).catch(() => {});
      await file.chmod(mode);
      await file.sync();
    } finally {
      await file.close();
    }
    await rename(draft, target);
  } finally {
    await rm(draft, { force: true });
  }
}

const CAUSES: Record<string, string> = {
  ENOENT: 'does not exist',
  EACCES: 'permission denied',
  ENOSPC: 'the disk is full',
  EROFS: 'the disk is read-only',
};

export const causeOf = (error: unknown) =>
  CAUSES[(error as NodeJS.ErrnoException).code ?? ''] ?? (error as Error).message;
