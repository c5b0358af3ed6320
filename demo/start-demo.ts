import { readFile } from 'node:fs/promises';
import { articleAds } from './article/article-ads.js';
import { LAYOUTS } from './article/layouts.js';
import { renderArticle } from './article/render-article.js';
import { bundle } from './bundle.js';
import { examples } from './gallery/examples.js';
import { LAYOUT_EXAMPLES } from './gallery/layout-examples.js';
import { renderExample } from './gallery/render-example.js';
import { listen, type Listening, startNetwork } from './network/index.js';
import { readAsset } from './read-asset.js';
import { type Content, serveText } from './serve-text.js';
import { MAX_SLOTS, requireSettings } from './settings.js';

/** Serves the lab, the article, the gallery and the built library, with a mock network of their own. */
export async function startDemo(port = 0): Promise<Listening> {
  const [labScript, articleProbe, tagProbe] = await Promise.all(
    ['lab/main.ts', 'probes/article-probe.ts', 'probes/tag-probe.ts'].map(bundle),
  );
  const labPage = await readFile(new URL('lab/index.html', import.meta.url), 'utf8');
  const galleryNetwork = await startNetwork({ hosts: 1 });
  const galleryOrigin = galleryNetwork.origins[0]!;
  const gallery = [...examples(galleryOrigin), ...LAYOUT_EXAMPLES];
  // Each layout has hosts of its own, for every slot and for its assets, so that no pane waits for another's connections.
  const layouts = await Promise.all(
    Object.entries(LAYOUTS).map(async ([name, layout]) => ({
      name,
      layout,
      network: await startNetwork({ hosts: MAX_SLOTS }),
      assets: await listen(serveText(readAsset)),
    })),
  );

  function article(query: URLSearchParams): string {
    const wanted = query.get('layout') ?? 'deferred-slot';
    const chosen = layouts.find(({ name }) => name === wanted);
    if (!chosen) throw new RangeError(`layout is "${wanted}", but must be one of ${Object.keys(LAYOUTS).join(', ')}.`);
    const settings = requireSettings(query);
    return renderArticle({
      layout: chosen.layout,
      ads: articleAds(settings, chosen.network.origins),
      heroDelay: settings.hero,
      head: query.has('measure') ? `<base href="${chosen.assets.origin}"><script>${articleProbe}</script>` : '',
    });
  }

  const content: Content = async (url) => {
    switch (url.pathname) {
      case '/':
        return labPage.replaceAll('{{network}}', galleryOrigin);
      case '/lab.js':
        return labScript;
      case '/tag-probe.js':
        return tagProbe;
      case '/article':
        return article(url.searchParams);
    }
    const example = gallery.find(({ id }) => url.pathname === `/example/${id}`);
    if (example) return renderExample(example, url.searchParams);
    return readAsset(url);
  };

  const servers = [galleryNetwork, ...layouts.flatMap(({ network, assets }) => [network, assets])];
  const close = async () => {
    await Promise.all(servers.map((server) => server.close()));
  };
  const site = await listen(serveText(content), port).catch(async (error: unknown) => {
    await close();
    throw error;
  });
  servers.push(site);
  return { origin: site.origin, close };
}
