/** The folders of `src/browser`, from the top down. Each imports only from those below it. */
const LAYERS = [
  'entries',
  'inspector',
  'react',
  'compat',
  'slot',
  'gates',
  'writers',
  'order',
  'patches',
  'engine',
  'settings',
  'lib',
];

const pointsDown = LAYERS.slice(1).map((layer, index) => ({
  name: `${layer}-imports-only-from-below`,
  from: { path: `^src/browser/${layer}/` },
  to: { path: `^src/browser/(${LAYERS.slice(0, index + 1).join('|')})/` },
}));

const rules = [
  { name: 'no-circle-of-files', from: {}, to: { circular: true } },
  ...pointsDown,
  {
    name: 'no-circle-with-a-parent-folder',
    // Nothing in the engine itself imports `fetching`.
    from: { path: '^(src/.+)/[^/]+/[^/]+$', pathNot: '^src/browser/engine/fetching/' },
    to: { path: '^$1/[^/]+$' },
  },
  {
    name: 'the-engine-does-not-fetch',
    from: { path: '^src/browser/engine/[^/]+$' },
    to: { path: '^src/browser/engine/fetching/' },
  },
  { name: 'no-circle-of-folders', scope: 'folder', from: { path: '^src/browser/[^/]+$' }, to: { circular: true } },
  { name: 'node-does-not-import-the-browser', from: { path: '^src/node/' }, to: { path: '^src/browser/' } },
  { name: 'the-browser-does-not-import-node', from: { path: '^src/browser/' }, to: { path: '^src/node/' } },
  { name: 'the-attributes-stand-alone', from: { path: '^src/attributes/' }, to: { path: '^src/(browser|node)/' } },
];

export default {
  forbidden: rules.map((rule) => ({ ...rule, severity: 'error' })),
  options: { includeOnly: '^src/', tsPreCompilationDeps: true },
};
