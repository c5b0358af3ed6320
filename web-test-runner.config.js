import { availableParallelism } from 'node:os';
import { tsImport } from 'tsx/esm/api';
import { launcher } from './test/support/launchers.js';
import { testPages } from './test/support/test-pages.js';

const { startNetwork } = await tsImport('./demo/network/index.ts', import.meta.url);
const network = await startNetwork();

// A test spends most of its time waiting for a page, so more files than cores can run at once.
const concurrency = Number(process.env.TEST_CONCURRENCY ?? 2 * availableParallelism());

export default {
  files: 'test/browser/**/*.test.js',
  nodeResolve: true,
  hostname: '127.0.0.1',
  browsers: (process.env.BROWSERS ?? 'chromium').split(',').map((name) => launcher(name, concurrency)),
  concurrentBrowsers: 1,
  browserStartTimeout: 120_000,
  testsStartTimeout: 120_000,
  testsFinishTimeout: 600_000,
  testFramework: { config: { timeout: 30_000, retries: Number(process.env.TEST_RETRIES ?? 0) } },
  filterBrowserLogs: ({ args }) => !String(args[0]).startsWith('Lit is in dev mode'),
  middleware: [testPages(network.origins)],
  plugins: [{ name: 'mock-network', serverStop: () => network.close() }],
};
