import { existsSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { unescape } from 'node:querystring';
import { fileURLToPath } from 'node:url';
import { walkSite } from '../../migrate/site/walk-site.js';
import type { Login } from '../visit/access.js';
import { type FolderServer, serveFolder } from './serve-folder.js';

/** A page to visit. */
export interface Target {
  /** It never holds a password, so that it can be printed. */
  url: string;
  login?: Login;
  /** For a page on disk: its path, and the file or folder in the command that led to it. */
  file?: string;
  place?: string;
}

interface LocalPage {
  file: string;
  place: string;
  root: string;
}

const isInside = (path: string, folder: string) => {
  const way = relative(folder, path);
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
};

function webTarget(text: string): Target {
  if (!URL.canParse(text))
    throw new Error(`"${text}" is not a valid URL: in a password, write / as %2F, ? as %3F and # as %23`);
  const url = new URL(text);
  const { username, password } = url;
  Object.assign(url, { username: '', password: '' });
  const login = { username: unescape(username), password: unescape(password) };
  return { url: url.href, login: username || password ? login : undefined };
}

/** `migrate` puts the loader in a site's top folder, so that marks it. Nothing above the working folder is served. */
function rootFor(file: string): string {
  const own = dirname(resolve(file));
  for (let folder = own; isInside(folder, '.') && folder !== dirname(folder); folder = dirname(folder)) {
    if (existsSync(join(folder, 'deferred-slot.js'))) return folder;
  }
  return own;
}

async function pagesAt(place: string, givenRoot?: string): Promise<LocalPage[]> {
  const found = await stat(place).catch(() => undefined);
  if (!found)
    throw new Error(`"${place}" is not an http or https URL, such as http://localhost:8080/, nor a file or a folder`);
  if (givenRoot !== undefined && !isInside(place, givenRoot)) throw new Error(`${place} is not in --root ${givenRoot}`);
  if (!found.isDirectory()) return [{ file: place, place, root: resolve(givenRoot ?? rootFor(place)) }];

  const { pages } = await walkSite(place);
  if (!pages.length) throw new Error(`${place} has no .html or .htm file: serve the site, and give its URLs`);
  return pages.map((file) => ({ file, place, root: resolve(givenRoot ?? place) }));
}

/** Gives `use` the pages that a command names, each once, and serves those on disk for as long as it runs. */
export async function withTargets<Result>(
  { places, root: givenRoot }: { places: string[]; root?: string },
  use: (targets: Target[]) => Promise<Result>,
): Promise<Result> {
  const servers = new Map<string, FolderServer>();

  async function serve({ file, place, root }: LocalPage): Promise<Target> {
    if (!servers.has(root)) servers.set(root, await serveFolder(root));
    // A name that is not UTF-8 cannot be encoded as it is, and would end the whole run rather than fail its own page.
    const name = Buffer.from(relative(root, file)).toString();
    const path = name.split(sep).map(encodeURIComponent).join('/');
    return { url: new URL(path, servers.get(root)!.origin).href, file, place };
  }

  try {
    const targets: Target[] = [];
    for (const place of places) {
      if (/^https?:\/\//i.test(place)) {
        targets.push(webTarget(place));
        continue;
      }
      const path = place.startsWith('file://') ? fileURLToPath(place) : place;
      for (const page of await pagesAt(path, givenRoot)) targets.push(await serve(page));
    }
    return await use([...new Map(targets.map((target) => [target.url, target])).values()]);
  } finally {
    for (const server of servers.values()) server.close();
  }
}
