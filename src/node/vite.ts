import { createHash } from 'node:crypto';
import { posix } from 'node:path';
import type { Plugin, ResolvedConfig } from 'vite';
import { type HostRules, migratePage, summarise } from './migrate/migrate-page.js';
import { parseHosts } from './migrate/parse-hosts.js';
import { readPackageFile } from './package/package-file.js';

export type PluginOptions = HostRules;

function asset(extension: string, type: string) {
  const source = readPackageFile(`dist/deferred-slot.${extension}`);
  const hash = createHash('sha256').update(source).digest('hex').slice(0, 8);
  return { name: `deferred-slot-${hash}.${extension}`, type, source };
}

/** The address by which the page at `pagePath` refers to an emitted file, by Vite's own rules for assets. */
function assetUrl({ base, command, experimental }: ResolvedConfig, file: string, pagePath: string): string {
  const host = { type: 'asset', hostId: pagePath.slice(1), hostType: 'html', ssr: false } as const;
  const chosen = command === 'build' ? experimental.renderBuiltUrl?.(file, host) : undefined;
  if (chosen && typeof chosen === 'string') return chosen;

  const { runtime, relative = base === './' || base === '' } = typeof chosen === 'object' ? chosen : {};
  if (runtime) throw new Error(`renderBuiltUrl gave { runtime } for ${file}, but a page's HTML needs a fixed address`);
  return relative ? posix.relative(posix.dirname(pagePath), `/${file}`) : base + file;
}

/** Wraps the blocking tags of each HTML page, as `deferred-slot migrate` does, and serves or emits the loader. */
export function deferredSlot({ include, exclude }: PluginOptions = {}): Plugin {
  const rules = { include: parseHosts(include), exclude: parseHosts(exclude) };
  const assets = [asset('js', 'text/javascript'), asset('css', 'text/css')] as const;
  let config: ResolvedConfig;
  let isUsed = false;

  const pathOf = (name: string) => posix.join(config.build.assetsDir, name);

  return {
    name: 'deferred-slot',
    // After Vite's own plugin has made the pages, so that it is known whether any needs the loader.
    enforce: 'post',

    configResolved(resolved) {
      config = resolved;
    },

    configureServer({ middlewares }) {
      middlewares.use((request, response, next) => {
        const wanted = assets.find(({ name }) => request.url?.split('?')[0]!.endsWith(`/${name}`));
        if (wanted) response.writeHead(200, { 'content-type': `${wanted.type}; charset=utf-8` }).end(wanted.source);
        else next();
      });
    },

    transformIndexHtml: {
      order: 'post',
      handler(html, { path }) {
        const [loader, stylesheet] = assets.map(({ name }) => assetUrl(config, pathOf(name), path));
        const nonce = config.html?.cspNonce;
        const migration = migratePage(html, { ...rules, loader, stylesheet, nonce, supportExistingSlots: true });
        if (migration.html === html) return html;
        isUsed = true;
        if (config.command === 'build') config.logger.info(summarise(path.slice(1), migration));
        return migration.html;
      },
    },

    generateBundle: {
      order: 'post',
      handler() {
        if (!isUsed) return;
        for (const { name, source } of assets) this.emitFile({ type: 'asset', fileName: pathOf(name), source });
      },
    },
  };
}

export default deferredSlot;
