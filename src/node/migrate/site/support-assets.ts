import { randomUUID } from 'node:crypto';
import {
  chmodSync,
  chownSync,
  existsSync,
  lstatSync,
  readFileSync,
  renameSync,
  rmSync,
  type Stats,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { readPackageFile } from '../../package/package-file.js';
import { toBytes } from './file-names.js';

export const ASSETS = ['deferred-slot.js', 'deferred-slot.css'] as const;

/** The owner and the mode that the two files take after. */
export type Access = Pick<Stats, 'uid' | 'gid' | 'mode'>;

const READ_AND_WRITE = 0o666;
const READ_BY_ALL = 0o444;
const SAME_OWNER = -1;

const entryAt = (path: string) => lstatSync(toBytes(path), { throwIfNoEntry: false });

export const hasLoader = (folder: string) => entryAt(join(folder, ASSETS[0])) !== undefined;

function freeName(path: string): string {
  for (let number = 1; ; number++) {
    const candidate = number === 1 ? path : `${path}${number}`;
    if (!entryAt(candidate)) return candidate;
  }
}

/** Both files are public, so anyone may read them. The web server then can, whichever way it is let into the pages. */
function giveAccess(path: Buffer, { uid, gid, mode }: Access): void {
  chmodSync(path, (mode & READ_AND_WRITE) | READ_BY_ALL);
  for (const owner of [uid, SAME_OWNER]) {
    try {
      return chownSync(path, owner, gid);
    } catch {
      // Only root may give a file away, and only a member may give it to a group.
    }
  }
}

/** Puts one file in place. Another by its name may have been edited, so that is kept beside it. */
function place(path: string, text: string, access: Access): string | undefined {
  const existing = entryAt(path);
  if (existing?.isDirectory()) throw new Error(`${path} is a folder`);
  if (existsSync(toBytes(path)) && readFileSync(toBytes(path), 'utf8') === text) return undefined;

  const draft = toBytes(`${path}.${randomUUID().slice(0, 8)}.tmp`);
  const former = existing && freeName(`${path}.old`);
  try {
    writeFileSync(draft, text, { flag: 'wx' });
    giveAccess(draft, access);
    if (former) renameSync(toBytes(path), toBytes(former));
    renameSync(draft, toBytes(path));
  } finally {
    rmSync(draft, { force: true });
  }
  return former ? `${path}: replaced, and the former one kept as ${former}` : `${path}: added`;
}

/** Puts the loader and the stylesheet in a site's folder. Gives a line for each file that it has written. */
export function placeAssets(folder: string, access: Access): string[] {
  return ASSETS.flatMap((name) => place(join(folder, name), readPackageFile(`dist/${name}`), access) ?? []);
}
