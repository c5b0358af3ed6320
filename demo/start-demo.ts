import { readFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { articleAds } from './article/article-ads.js';
import { LAYOUTS } from './article/layouts.js';
import { renderArticle } from './article/render-article.js';
import { bundle } from './bundle.js';
import { examples } from './gallery/examples.js';
import { renderExample } from './gallery/render-example.js';
import { listen, startNetwork, type Listening } from './network/index.js';
import { MAX_SLOTS, readSettings } from './settings.js';

const path = (relative: string) => fileURLToPath(new URL(relative, import.meta.url));

export const LIBRARY = path('../dist');

const ENTRIES = { '/lab.js': 'lab/main.ts', '/article-probe.js': 'probes/article-probe.ts', '/tag-probe.js': 'probes/tag-probe.ts' };
const FILES: Record<string, string> = {
  '/lab.css': path('lab/lab.css'),
  '/theme.css': path('theme.css'),
  '/article.css': path('article/article.css'),
  '/example.css': path('gallery/example.css'),
  '/postscribe.js': fileURLToPath(import.meta.resolve('postscribe/dist/postscribe.min.js')),
};
const TYPES: Record<string, string> = { js: 'text/javascript', css: 'text/css', map: 'application/json' };

/** Serves the lab, the article, the gallery and the built library, with a mock network of their own. */
export async function startDemo(port = 0): Promise<Listening> {
  const bundles = new Map(await Promise.all(Object.entries(ENTRIES).map(async ([route, entry]) => [route, await bundle(entry)] as const)));
  const layoutNames = Object.keys(LAYOUTS);
  // Every slot of every layout has a host to itself, so that none waits for another's connections.
  const network = await startNetwork({ hosts: layoutNames.length * MAX_SLOTS + 1 });
  const [galleryOrigin, ...articleOrigins] = network.origins as [string, ...string[]];

  function article(query: URLSearchParams): string {
    const name = query.get('layout') ?? 'deferred-slot';
    const { settings, problems } = readSettings(query);
    if (!layoutNames.includes(name)) problems.push(`layout is "${name}", but must be one of ${layoutNames.join(', ')}.`);
    if (problems.length) throw new RangeError(problems.join('\n'));
    return renderArticle({
      layout: LAYOUTS[name as keyof typeof LAYOUTS],
      ads: articleAds(settings, articleOrigins.slice(layoutNames.indexOf(name) * MAX_SLOTS)),
      head: query.has('measure') ? `<script>${bundles.get('/article-probe.js')}</script>` : '',
    });
  }

  async function content({ pathname, searchParams }: URL): Promise<string | Buffer | undefined> {
    if (pathname === '/') return (await readFile(path('lab/index.html'), 'utf8')).replaceAll('{{network}}', galleryOrigin);
    if (pathname === '/article') return article(searchParams);
    const example = examples(galleryOrigin).find(({ id }) => pathname === `/example/${id}`);
    if (example) return renderExample(example);
    const file = /^\/dist\/[\w.-]+$/.test(pathname) ? path(`..${pathname}`) : FILES[pathname];
    return file ? readFile(file).catch(() => undefined) : bundles.get(pathname);
  }

  const site = await listen(async (request, response) => {
    const send = (status: number, type: string, body: string | Buffer) =>
      // Another site may not frame the lab, and so cannot trick a visitor into running a tag in it.
      response.writeHead(status, { 'content-type': `${type}; charset=utf-8`, 'x-frame-options': 'sameorigin', 'x-content-type-options': 'nosniff' }).end(body);
    try {
      const url = new URL(request.url ?? '/', 'http://127.0.0.1');
      const body = await content(url);
      if (body === undefined) send(404, 'text/plain', `There is nothing at ${url.pathname}.`);
      else send(200, TYPES[url.pathname.split('.').pop()!] ?? 'text/html', body);
    } catch (error) {
      send(error instanceof RangeError ? 400 : 500, 'text/plain', (error as Error).message);
    }
  }, port).catch(async (error: unknown) => {
    await network.close();
    throw error;
  });

  return { origin: site.origin, close: async () => void (await Promise.all([site.close(), network.close()])) };
}
