import { defineConfig, type EnvironmentOptions } from 'vite';
import { copyFiles, dropInSource, licenceBanner } from './scripts/bundle-plugins.js';

/** A classic script with everything inside. */
function script(entry: string, file: string, postBanner: string, postFooter = ''): EnvironmentOptions {
  return {
    consumer: 'client',
    build: {
      minify: 'terser',
      terserOptions: { ecma: 2020, compress: { passes: 3 }, format: { comments: false } },
      rolldownOptions: { input: entry, output: { format: 'iife', entryFileNames: file, postBanner, postFooter } },
    },
  };
}

export default defineConfig({
  publicDir: false,
  logLevel: 'warn',
  build: { target: 'es2022', sourcemap: true, emptyOutDir: false, modulePreload: false },
  plugins: [
    dropInSource('dist/deferred-slot.js'),
    { ...copyFiles({ 'deferred-slot.css': 'src/entries/deferred-slot.css' }), applyToEnvironment: ({ name }) => name === 'dropIn' },
  ],
  environments: {
    // The named wrapper lets the drop-in hand its own source to the frame of an isolated slot.
    dropIn: script('src/entries/drop-in.ts', 'deferred-slot.js', `${licenceBanner()}\n(function deferredSlotLoader(){`, '})();'),
    postscribe: script('src/entries/postscribe.ts', 'deferred-slot-postscribe.js', licenceBanner('postscribe', 'prescribe')),
  },
  builder: {
    async buildApp(builder) {
      for (const name of ['dropIn', 'postscribe']) await builder.build(builder.environments[name]!);
    },
  },
});
