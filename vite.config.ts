import { readFileSync } from 'node:fs';
import { defineConfig, type EnvironmentOptions, type Plugin } from 'vite';
import { dropInSource, emitFiles, licencesOf } from './scripts/bundle-plugins.js';

const LIT_NOTICE = '/*! deferred-slot, MIT. Lit: Copyright 2017 Google LLC, BSD-3-Clause */';

/** A classic script with everything inside. */
function script(entry: string, file: string, postBanner: string, postFooter = ''): EnvironmentOptions {
  return {
    consumer: 'client',
    build: {
      sourcemap: 'hidden',
      rolldownOptions: {
        input: `src/browser/entries/${entry}.ts`,
        transform: { define: { 'import.meta': '{}' } },
        output: {
          format: 'iife',
          comments: false,
          entryFileNames: file,
          postBanner,
          postFooter,
        },
      },
    },
  };
}

/** ES modules, which import their dependencies. postscribe is bundled, so that users need not install it. */
function modules(input: Record<string, string>): EnvironmentOptions {
  return {
    // Not for its platform, but because Vite then adds no helpers of its own.
    consumer: 'server',
    resolve: { noExternal: ['postscribe', 'third-party-web'], external: ['@lit/reactive-element'] },
    build: {
      minify: false,
      outDir: 'dist/module',
      rolldownOptions: {
        input,
        preserveEntrySignatures: 'strict',
        output: {
          entryFileNames: '[name].js',
          chunkFileNames: 'chunks/[name].js',
          postBanner: ({ name }) =>
            name === 'postscribe-writer' ? `/*! ${licencesOf('postscribe', 'prescribe')}*/` : '',
        },
      },
    },
  };
}

/** A package within the package, which npm can install under postscribe's name. Like postscribe, it is CommonJS. */
const asPostscribe: EnvironmentOptions = {
  consumer: 'server',
  build: {
    minify: false,
    outDir: 'dist/compat',
    rolldownOptions: {
      input: 'src/browser/entries/compat.ts',
      preserveEntrySignatures: 'strict',
      plugins: [
        emitFiles({
          'index.d.cts': `declare const postscribe: typeof import('../types/browser/entries/compat.js', { with: { 'resolution-mode': 'import' } }).default;\nexport = postscribe;\n`,
          // The version whose function it offers, so that a dependant's range is met.
          'package.json': JSON.stringify({ name: 'postscribe', version: '2.0.8', license: 'MIT', main: 'index.cjs' }),
        }),
      ],
      output: { format: 'cjs', exports: 'default', strict: true, entryFileNames: 'index.cjs' },
    },
  },
};

const onlyIn = (environment: string, plugin: Plugin): Plugin => ({
  ...plugin,
  applyToEnvironment: ({ name }) => name === environment,
});

// In this order: the modules embed the drop-in.
const environments = {
  // The first line has Chromium compile it all off the main thread.
  // The named wrapper lets the drop-in hand its own source to the frame of an isolated slot.
  dropIn: script(
    'drop-in',
    'deferred-slot.js',
    `//# allFunctionsCalledOnLoad\n${LIT_NOTICE}\n(function loader(){`,
    '})();',
  ),
  postscribe: script(
    'postscribe',
    'deferred-slot-postscribe.js',
    `/*! deferred-slot, MIT. With ${licencesOf('postscribe', 'prescribe')}*/`,
  ),
  compat: script('compat-script', 'deferred-slot-compat.js', '/*! deferred-slot, MIT */'),
  inspector: script('inspector', 'deferred-slot-inspector.js', LIT_NOTICE),
  browser: modules({
    index: 'src/browser/entries/index.ts',
    write: 'src/browser/entries/write.ts',
    compat: 'src/browser/entries/compat.ts',
    postscribe: 'src/browser/entries/postscribe.ts',
    inspector: 'src/browser/entries/inspector.ts',
    jsx: 'src/browser/entries/jsx.ts',
  }),
  asPostscribe,
  server: modules({ server: 'src/node/server.ts', vite: 'src/node/vite.ts', cli: 'src/node/cli.ts' }),
};

export default defineConfig({
  publicDir: false,
  logLevel: 'warn',
  build: { target: 'es2022', sourcemap: true, emptyOutDir: false, modulePreload: false },
  environments,
  plugins: [
    onlyIn(
      'dropIn',
      emitFiles({
        'deferred-slot.css': readFileSync('src/browser/entries/deferred-slot.css', 'utf8'),
        'THIRD-PARTY-NOTICES.txt': licencesOf(
          '@lit/reactive-element',
          'lit-element',
          'lit-html',
          'postscribe',
          'prescribe',
          'third-party-web',
        ),
      }),
    ),
    onlyIn('browser', dropInSource('dist/deferred-slot.js')),
  ],
  builder: {
    async buildApp(builder) {
      for (const name of Object.keys(environments)) await builder.build(builder.environments[name]!);
    },
  },
});
