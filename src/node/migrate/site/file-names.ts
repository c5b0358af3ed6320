// A file's name is bytes, which need not be UTF-8. Each stray byte is carried through a string as a lone surrogate.
import { isUtf8 } from 'node:buffer';
import { readdir } from 'node:fs/promises';

const SURROGATE_BASE = 0xdc00;
const STRAY_BYTE = /([\udc80-\udcff])/u;

export function fromBytes(name: Buffer): string {
  if (isUtf8(name)) return name.toString();
  return String.fromCharCode(...[...name].map((byte) => (byte < 0x80 ? byte : SURROGATE_BASE + byte)));
}

/** The path as the file system knows it. */
export function toBytes(path: string): Buffer {
  const parts = path.split(STRAY_BYTE);
  return Buffer.concat(
    parts.map((part, index) => (index % 2 ? Buffer.of(part.charCodeAt(0) - SURROGATE_BASE) : Buffer.from(part))),
  );
}

export interface Entry {
  name: string;
  kind: 'folder' | 'file' | 'link' | 'other';
}

/** What is in a folder, sorted by name. */
export async function entriesOf(folder: string): Promise<Entry[]> {
  const found = await readdir(toBytes(folder), { withFileTypes: true, encoding: 'buffer' });
  const entries = found.map((entry): Entry => {
    const name = fromBytes(entry.name);
    if (entry.isDirectory()) return { name, kind: 'folder' };
    if (entry.isSymbolicLink()) return { name, kind: 'link' };
    return { name, kind: entry.isFile() ? 'file' : 'other' };
  });
  return entries.sort((a, b) => (a.name < b.name ? -1 : 1));
}
