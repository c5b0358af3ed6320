import type { Exchange } from '../check/visit/traffic.js';
import { DEFAULT_LOADER } from '../helper/support-footer.js';
import { stylesheetBeside } from '../migrate/migrate-page.js';
import { readPackageFile } from '../package/package-file.js';
import type { Original } from './original.js';

const SUPPORT_FILES = [
  { path: DEFAULT_LOADER, file: 'dist/deferred-slot.js', type: 'Script', contentType: 'text/javascript' },
  {
    path: stylesheetBeside(DEFAULT_LOADER),
    file: 'dist/deferred-slot.css',
    type: 'Stylesheet',
    contentType: 'text/css',
  },
] as const;

/** How long the site takes to serve a file: its quickest answer, since a page may take long to make. */
function latencyOf({ document, exchanges }: Original): number {
  const { origin } = new URL(document.url);
  const own = exchanges.filter(({ url, answer }) => answer && new URL(url).origin === origin);
  return Math.min(...own.map(({ duration = 0 }) => duration));
}

/** The loader and its stylesheet, as though the site served them. Blank ones leave the page as it is today. */
export function supportFiles(original: Original, { areBlank }: { areBlank: boolean }): Exchange[] {
  return SUPPORT_FILES.map(({ path, file, type, contentType }) => ({
    ...original.document,
    method: 'GET',
    url: new URL(path, original.baseUrl).href,
    payload: '',
    type,
    duration: areBlank ? 0 : latencyOf(original),
    answer: {
      status: 200,
      headers: [{ name: 'content-type', value: `${contentType}; charset=utf-8` }],
      body: Buffer.from(areBlank ? '' : readPackageFile(file)),
    },
  }));
}

/** The record of the site as it would be with `html` in place of the page. */
export function migratedRecord(original: Original, html: string): Exchange[] {
  const { document, exchanges, encode } = original;
  const migrated = { ...document, answer: { ...document.answer!, body: encode(html) } };
  return [
    ...supportFiles(original, { areBlank: false }),
    ...exchanges.map((exchange) => (exchange === document ? migrated : exchange)),
  ];
}
