import { realpath } from 'node:fs/promises';
import { join, relative, sep } from 'node:path';
import { entriesOf, fromBytes, toBytes } from './file-names.js';

export interface SiteContents {
  pages: string[];
  /** Files that may hold tags but are not walked. */
  templates: string[];
  /** The symbolic links that lead out of the folder. */
  linksOut: string[];
  unreadable: { folder: string; error: unknown }[];
}

const PAGE = /\.html?$/i;
const TEMPLATE =
  /\.(php|phtml|[sx]html|aspx?|master|ascx|cshtml|jspx?|erb|ejs|tpl|twig|liquid|njk|jinja2?|j2|hbs|cfm|md)$/i;

const realPathOf = async (path: string) => fromBytes(await realpath(toBytes(path), 'buffer'));

/** Lists a site's pages by name. It follows no link: one that stays in the folder leads to what is walked anyway. */
export async function walkSite(root: string): Promise<SiteContents> {
  const contents: SiteContents = { pages: [], templates: [], linksOut: [], unreadable: [] };
  const realRoot = await realPathOf(root);

  async function leadsOut(link: string): Promise<boolean> {
    const target = await realPathOf(link).catch(() => realRoot);
    return relative(realRoot, target).split(sep)[0] === '..';
  }

  async function walk(folder: string): Promise<void> {
    const entries = await entriesOf(folder).catch((error: unknown) => {
      contents.unreadable.push({ folder, error });
      return [];
    });
    for (const { name, kind } of entries) {
      const path = join(folder, name);
      // macOS keeps a file's metadata in `._NAME` on foreign disks.
      const isSkipped = kind === 'file' ? name.startsWith('._') : name.startsWith('.') || name === 'node_modules';
      if (isSkipped) continue;
      if (kind === 'folder') await walk(path);
      else if (kind === 'link' && (await leadsOut(path))) contents.linksOut.push(path);
      else if (kind === 'file' && PAGE.test(name)) contents.pages.push(path);
      else if (kind === 'file' && TEMPLATE.test(name)) contents.templates.push(path);
    }
  }

  await walk(root);
  return contents;
}
