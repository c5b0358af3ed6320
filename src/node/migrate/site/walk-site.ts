import { readdir, realpath } from 'node:fs/promises';
import { join, relative, sep } from 'node:path';

export interface SiteContents {
  pages: string[];
  /** Files that may hold tags but are not walked. */
  templates: string[];
  /** The symbolic links that lead out of the folder. */
  linksOut: string[];
  unreadable: [folder: string, error: unknown][];
}

const PAGE = /\.html?$/i;
const TEMPLATE =
  /\.(php|phtml|[sx]html|aspx?|master|ascx|cshtml|jspx?|erb|ejs|tpl|twig|liquid|njk|jinja2?|j2|hbs|cfm|md)$/i;

/** Lists a site's pages by name. It follows no link: one that stays in the folder leads to what is walked anyway. */
export async function walkSite(root: string): Promise<SiteContents> {
  const contents: SiteContents = { pages: [], templates: [], linksOut: [], unreadable: [] };
  const realRoot = await realpath(root);

  async function leadsOut(link: string): Promise<boolean> {
    const target = await realpath(link).catch(() => realRoot);
    return relative(realRoot, target).split(sep)[0] === '..';
  }

  async function walk(folder: string): Promise<void> {
    const entries = await readdir(folder, { withFileTypes: true }).catch((error: unknown) => {
      contents.unreadable.push([folder, error]);
      return [];
    });
    for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      const path = join(folder, entry.name);
      // macOS keeps a file's metadata in `._NAME` on foreign disks.
      const isSkipped = entry.isFile()
        ? entry.name.startsWith('._')
        : entry.name.startsWith('.') || entry.name === 'node_modules';
      if (isSkipped) continue;
      if (entry.isDirectory()) await walk(path);
      else if (entry.isSymbolicLink() && (await leadsOut(path))) contents.linksOut.push(path);
      else if (entry.isFile() && PAGE.test(entry.name)) contents.pages.push(path);
      else if (entry.isFile() && TEMPLATE.test(entry.name)) contents.templates.push(path);
    }
  }

  await walk(root);
  return contents;
}
