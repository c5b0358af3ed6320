import { randomUUID } from 'node:crypto';
import { lstat, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { readPackageFile } from '../../package/package-file.js';

export const ASSETS = ['deferred-slot.js', 'deferred-slot.css'] as const;

async function freeName(path: string): Promise<string> {
  for (let number = 1; ; number++) {
    const candidate = number === 1 ? path : `${path}${number}`;
    if (!(await lstat(candidate).catch(() => undefined))) return candidate;
  }
}

/** Puts one file in place. Another by its name may have been edited, so that is kept beside it. */
async function place(path: string, text: string): Promise<string | undefined> {
  if ((await readFile(path, 'utf8').catch(() => undefined)) === text) return undefined;
  const existing = await lstat(path).catch(() => undefined);
  if (existing?.isDirectory()) throw new Error(`${path} is a folder`);

  const draft = `${path}.${randomUUID().slice(0, 8)}.tmp`;
  const former = existing && (await freeName(`${path}.old`));
  try {
    await writeFile(draft, text, { flag: 'wx' });
    if (former) await rename(path, former);
    await rename(draft, path);
  } finally {
    await rm(draft, { force: true });
  }
  return former ? `${path}: replaced, and the former one kept as ${former}` : `${path}: added`;
}

/** Puts the loader and the stylesheet in a site's folder. Resolves with a line for each file that it has written. */
export async function placeAssets(folder: string): Promise<string[]> {
  const lines = [];
  for (const name of ASSETS) {
    const text = readPackageFile(`dist/${name}`);
    lines.push(await place(join(folder, name), text));
  }
  return lines.filter((line) => line !== undefined);
}
