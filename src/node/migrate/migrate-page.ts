import { renderAttributes } from '../helper/attributes.js';
import { DEFAULT_LOADER } from '../helper/support-footer.js';
import { applyEdits, type Edit, insertAt } from './output/edits.js';
import { type Finding, listFindings } from './output/findings.js';
import { markdownObjection } from './output/markdown-slot.js';
import { makeSlots, type Slot } from './output/slots.js';
import { loaderPositions, stylesheetPosition, supportTags } from './output/support-files.js';
import { adviseTrust } from './output/trust-advice.js';
import type { Page } from './source/page.js';
import { readPage } from './source/read-page.js';
import { groupTags } from './tags/group-tags.js';
import type { Group, HostRules } from './tags/script.js';

export { blockingHosts, type FindingCode } from './output/findings.js';
export { summarise } from './output/summary.js';
export type { Finding, HostRules };

export interface MigrateOptions extends HostRules {
  /** Its extension tells Markdown, XML and program code from HTML. */
  fileName?: string;
  /** The drop-in's URL. */
  loader?: string;
  /** The default is `deferred-slot.css` beside the loader. */
  stylesheet?: string;
  /** The way from the page to the folder that holds both, such as `../`. It is used in place of `/` where it is safer. */
  pathToRoot?: string;
  /** Adds those two for slots that were written by hand, too. */
  supportExistingSlots?: boolean;
  /** The Content-Security-Policy nonce of what is added. The default is that of the page's scripts. */
  nonce?: string;
}

export interface Migration {
  html: string;
  findings: Finding[];
}

export const stylesheetBeside = (loader: string) => loader.replace(/[?#].*/, '').replace(/[^/]*$/, 'deferred-slot.css');

/** Wraps a page's blocking tags in slots. It only inserts: every character of `source` stays, in order. */
export function migratePage(source: string, options: MigrateOptions = {}): Migration {
  const { fileName, pathToRoot, supportExistingSlots } = options;
  const page = readPage(source, { fileName, ...supportUrls(options, DEFAULT_LOADER) });
  const objectionTo = (group: Group) => (page.language === 'markdown' ? markdownObjection(group, page) : undefined);
  const groups = groupTags(page, options, objectionTo);

  const givenNonce = renderAttributes({ nonce: options.nonce || undefined }, ['nonce']);
  const nonce = givenNonce || pageNonce(page);
  const slots = makeSlots(groups, nonce);
  const urls = supportUrls(
    options,
    pathToRoot && hasFixedAddress(page, fileName) ? `${pathToRoot}deferred-slot.js` : DEFAULT_LOADER,
  );
  const needsSupport = slots.length > 0 || (supportExistingSlots && page.hasSlots);

  const edits = [
    ...slots.map(({ range, wrapper }) => insertAt(range.start, wrapper.before)),
    ...(needsSupport ? supportEdits(page, slots, supportTags(page, urls, nonce)) : []),
    ...slots.map(({ range, markup }) => ({ range, text: markup })),
    ...slots.map(({ range, wrapper }) => insertAt(range.end, wrapper.after)),
    ...(supportExistingSlots ? page.templatesWithoutNonce.map((position) => insertAt(position, givenNonce)) : []),
  ];
  const advice = adviseTrust(groups, (hosts) =>
    groupTags(page, { ...options, trust: [...(options.trust ?? []), ...hosts] }, objectionTo),
  );
  return { html: applyEdits(source, edits), findings: listFindings(groups, slots, advice) };
}

function supportUrls({ loader: given, stylesheet }: MigrateOptions, otherwise: string) {
  const loader = given ?? otherwise;
  return { loader, stylesheet: stylesheet ?? stylesheetBeside(loader) };
}

/**
 * A relative address also works for a site that is served from a subfolder. It fails for a file that is shown at other
 * addresses than its own: a partial, a template, an error page, and perhaps any page that links from the root.
 */
function hasFixedAddress({ isPartial, serverCode, links, scripts }: Page, fileName = ''): boolean {
  const urls = [...links.map((link) => link.get('href')), ...scripts.map(({ attributes }) => attributes.get('src'))];
  const linksFromRoot =
    urls.some((url) => /^\/(?!\/)/.test(url ?? '')) ||
    links.some((link) => link.get('element') === 'base' && link.has('href'));
  return !isPartial && !serverCode.length && !linksFromRoot && !/(^|[\\/])(\d\d[\dx]|error)\.html?$/i.test(fileName);
}

function supportEdits(page: Page, slots: Slot[], { link, loader }: { link: string; loader: string }): Edit[] {
  const ranges = slots.map(({ range }) => range);
  return [
    ...(page.hasStylesheet ? [] : [insertAt(stylesheetPosition(page, ranges), link)]),
    ...(page.hasLoader ? [] : loaderPositions(page, ranges).map((position) => insertAt(position, loader))),
  ];
}

/** The nonce attribute of the page's scripts as it is written, since its value is usually a server template's tag. */
function pageNonce({ scripts, source, masked }: Page): string {
  const script = scripts.find(({ attributes }) => attributes.has('nonce'));
  const match = script && /\snonce\s*=\s*("[^"]*"|'[^']*'|[^\s>]+)/i.exec(masked.slice(script.start, script.end));
  return match ? ` ${source.slice(script.start + match.index + 1, script.start + match.index + match[0].length)}` : '';
}
