import { readFileSync } from 'node:fs';
import { defineConfig, type EnvironmentOptions, type Plugin } from 'vite';
import { asciiOnly, dropInSource, emitFiles, inAscii, licencesOf } from './scripts/bundle-plugins.js';

const NOTICE = '/*! deferred-slot, MIT */';
const LIT_NOTICE = '/*! deferred-slot, MIT. Lit: Copyright 2017 Google LLC, BSD-3-Clause */';

interface ClassicScript {
  entry: string;
  file: string;
  banner: string;
  footer?: string;
}

/** A classic script with everything inside. */
function script({ entry, file, banner, footer }: ClassicScript): EnvironmentOptions {
  return {
    consumer: 'client',
    build: {
      sourcemap: 'hidden',
      rolldownOptions: {
        input: `src/browser/entries/${entry}.ts`,
        transform: { define: { 'import.meta': '{}' } },
        plugins: [asciiOnly()],
        output: {
          format: 'iife',
          charset: 'ascii',
          comments: false,
          entryFileNames: file,
          postBanner: banner,
          postFooter: footer,
        },
      },
    },
  };
}

/**
 * The modules bundle these, so that users need not install them: postscribe, which a user may have replaced with ours,
 * and third-party-web, of whose megabytes one list is needed. postscribe's file has prescribe inside.
 */
const BUNDLED = { postscribe: ['postscribe', 'prescribe'], 'third-party-web': ['third-party-web'] };

/** The licences of the packages that one file of the build has inside. */
function noticeFor(moduleIds: string[]): string {
  const credited = Object.entries(BUNDLED).flatMap(([name, credits]) =>
    moduleIds.some((id) => id.includes(`/node_modules/${name}/`)) ? credits : [],
  );
  return credited.length ? `/*! ${licencesOf(...credited)}*/` : '';
}

/** ES modules, which import their dependencies. */
function modules(input: Record<string, string>): EnvironmentOptions {
  return {
    // Browsers use these too, but for a client Vite would add its own helpers for preloading.
    consumer: 'server',
    resolve: { noExternal: Object.keys(BUNDLED), external: ['@lit/reactive-element'] },
    build: {
      minify: false,
      outDir: 'dist/module',
      rolldownOptions: {
        input,
        preserveEntrySignatures: 'strict',
        // The bundler warns of the React entry's 'use client', though it keeps an entry's directive.
        checks: { moduleLevelDirective: false },
        output: {
          entryFileNames: '[name].js',
          chunkFileNames: 'chunks/[name].js',
          postBanner: ({ moduleIds }) => noticeFor(moduleIds),
        },
      },
    },
  };
}

/**
 * A package within the package, which npm can install under postscribe's name. It has postscribe's files, because
 * people import them by path or copy them to a site, and each is UMD as postscribe's is.
 */
function asPostscribe({ file, minify }: { file: string; minify: boolean }): EnvironmentOptions {
  return {
    consumer: 'server',
    build: {
      minify,
      // webpack 4 reads no later syntax.
      target: 'es2019',
      sourcemap: 'hidden',
      outDir: 'dist/compat',
      rolldownOptions: {
        input: 'src/browser/entries/compat.ts',
        preserveEntrySignatures: 'strict',
        plugins: [asciiOnly()],
        output: {
          format: 'umd',
          name: 'postscribe',
          exports: 'default',
          // The directive would stand outside the function, and so apply to any scripts that are joined to this one.
          strict: false,
          charset: 'ascii',
          entryFileNames: file,
          postBanner: NOTICE,
        },
      },
    },
  };
}

const POSTSCRIBE_PACKAGE = {
  'package.json': JSON.stringify({
    name: 'postscribe',
    // The version whose function it offers, so that a dependant's range is met.
    version: '2.0.8',
    license: 'MIT',
    main: 'dist/postscribe.js',
    types: 'index.d.cts',
  }),
  'index.cjs': `module.exports = require('./dist/postscribe.js');\n`,
  'index.d.cts': `declare const postscribe: typeof import('../types/browser/entries/compat.js', { with: { 'resolution-mode': 'import' } }).default;\nexport = postscribe;\n`,
  'dist/postscribe.max.js': `module.exports = require('./postscribe.js');\n`,
};

// Without this rule a UTF-16 page would read the stylesheet as UTF-16.
const stylesheet = `@charset "utf-8";\n${inAscii(readFileSync('src/browser/entries/deferred-slot.css', 'utf8'), 'css')}`;

const onlyIn = (environment: string, plugin: Plugin): Plugin => ({
  ...plugin,
  applyToEnvironment: ({ name }) => name === environment,
});

// The order matters, because the modules embed the built drop-in.
const environments = {
  // The banner's first line makes Chromium compile the whole script off the main thread.
  // The named wrapper lets the drop-in hand its own source to the frame of an isolated slot.
  dropIn: script({
    entry: 'drop-in',
    file: 'deferred-slot.js',
    banner: `//# allFunctionsCalledOnLoad\n${LIT_NOTICE}\n(function loader(){`,
    footer: '})();',
  }),
  postscribe: script({
    entry: 'postscribe',
    file: 'deferred-slot-postscribe.js',
    banner: `/*! deferred-slot, MIT. With ${licencesOf('postscribe', 'prescribe')}*/`,
  }),
  compat: script({ entry: 'compat-script', file: 'deferred-slot-compat.js', banner: NOTICE }),
  inspector: script({ entry: 'inspector', file: 'deferred-slot-inspector.js', banner: LIT_NOTICE }),
  browser: modules({
    index: 'src/browser/entries/index.ts',
    write: 'src/browser/entries/write.ts',
    compat: 'src/browser/entries/compat.ts',
    postscribe: 'src/browser/entries/postscribe.ts',
    inspector: 'src/browser/entries/inspector.ts',
    react: 'src/browser/entries/react.ts',
    jsx: 'src/browser/entries/jsx.ts',
  }),
  asPostscribe: asPostscribe({ file: 'dist/postscribe.js', minify: false }),
  asPostscribeMinified: asPostscribe({ file: 'dist/postscribe.min.js', minify: true }),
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
        'deferred-slot.css': stylesheet,
        'THIRD-PARTY-NOTICES.txt': licencesOf(
          '@lit/reactive-element',
          'lit-element',
          'lit-html',
          ...Object.values(BUNDLED).flat(),
        ),
      }),
    ),
    onlyIn('asPostscribe', emitFiles(POSTSCRIBE_PACKAGE)),
    onlyIn('browser', dropInSource('dist/deferred-slot.js')),
  ],
  builder: {
    async buildApp(builder) {
      for (const name of Object.keys(environments)) await builder.build(builder.environments[name]!);
    },
  },
});
