import { createHash } from 'node:crypto';
import { posix } from 'node:path';
import { inspect } from 'node:util';
import type { Plugin, ResolvedConfig } from 'vite';
import { type HostRules, migratePage, summarise } from './migrate/migrate-page.js';
import { BlockingHosts, type SpellTrust } from './migrate/output/summary.js';
import { parseHosts } from './migrate/parse-hosts.js';
import { readPackageFile } from './package/package-file.js';

/** The options of `deferred-slot migrate` by the same names. Each takes one value or a list. */
export type PluginOptions = { [Name in keyof HostRules]: string | string[] };

const OPTION_NAMES = ['include', 'exclude', 'trust', 'leave'];

const asOption: SpellTrust = (hosts) => `trust: [${hosts.map((host) => `'${host}'`).join(', ')}]`;

function readOptions(options: PluginOptions): HostRules {
  if (typeof options !== 'object' || options === null || Array.isArray(options))
    throw new TypeError(`deferred-slot: the options must be an object, such as { exclude: 'ads.example.com' }`);
  const entries = Object.entries(options).map(([name, value]) => {
    if (!OPTION_NAMES.includes(name))
      throw new TypeError(`deferred-slot: "${name}" is not an option. The options are: ${OPTION_NAMES.join(', ')}`);
    const values = [value ?? []].flat();
    if (values.some((item) => typeof item !== 'string' || !item))
      throw new TypeError(`deferred-slot: "${name}" needs a string or a list of strings, not ${inspect(value)}`);
    try {
      return [name, name === 'leave' ? values : parseHosts(values)];
    } catch (cause) {
      throw new TypeError(`deferred-slot: in "${name}", ${(cause as Error).message}`, { cause });
    }
  });
  return Object.fromEntries(entries) as HostRules;
}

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
export function deferredSlot(options: PluginOptions = {}): Plugin {
  const rules = readOptions(options);
  const assets = [asset('js', 'text/javascript'), asset('css', 'text/css')] as const;
  let config: ResolvedConfig;
  let isUsed = false;
  let blocking = new BlockingHosts();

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
        if (migration.html !== html) isUsed = true;
        if (config.command === 'build' && migration.findings.some(({ wrapped, blocks }) => wrapped || blocks)) {
          config.logger.info(summarise(path.slice(1), migration, asOption));
          blocking.add(migration.findings);
        }
        return migration.html;
      },
    },

    generateBundle: {
      order: 'post',
      handler() {
        const hosts = blocking.summarise(asOption);
        if (hosts) config.logger.info(hosts);
        blocking = new BlockingHosts();
        if (!isUsed) return;
        for (const { name, source } of assets) this.emitFile({ type: 'asset', fileName: pathOf(name), source });
      },
    },
  };
}

export default deferredSlot;
