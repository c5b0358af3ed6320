import { escapeHtml } from '../../helper/attributes.js';
import { needsXmlSyntax } from '../source/language.js';
import type { Page } from '../source/page.js';
import type { Range } from '../source/ranges.js';
import { blockAt } from '../source/template-blocks.js';

const urlAttribute = (url: string) => escapeHtml(url.replace(/[^ -~]+/g, encodeURI));

export function supportTags({ source, language }: Page, urls: { loader: string; stylesheet: string }, nonce: string) {
  const isXml = needsXmlSyntax(source, language);
  return {
    link: `<link rel="stylesheet" href="${urlAttribute(urls.stylesheet)}"${nonce}${isXml ? '/' : ''}>`,
    loader: `<script src="${urlAttribute(urls.loader)}"${nonce} ${isXml ? 'async="async"' : 'async'}></script>`,
  };
}

/** Where the stylesheet goes: at the end of the head, or else before the first slot. */
export function stylesheetPosition(page: Page, slots: Range[]): number {
  const headEnd = page.language === 'markdown' ? undefined : page.headEnd;
  return headEnd ?? slots[0]?.start ?? 0;
}

/** The end of a file, but before PHP that is left open. */
function endOfContent({ source, serverCode, endsInContent }: Page): number | undefined {
  if (!endsInContent) return undefined;
  const { start, end } = serverCode.at(-1) ?? {};
  const isOpenPhp = end === source.length && source.startsWith('<?', start) && !source.endsWith('?>');
  if (!isOpenPhp) return source.length;
  const closesABranch = /^[^{]*(\}|\bend(if|for|foreach|while|switch)\b)/.test(source.slice(start));
  return closesABranch ? undefined : start;
}

/**
 * Where the loader goes, so that it is rendered whenever a slot is: once at the end of a page, but in each block of a
 * child template. Where a block's end is not known, it follows each slot. A second copy does no harm.
 */
export function loaderPositions(page: Page, slots: Range[]): number[] {
  const lastSlotEnd = slots.at(-1)?.end ?? 0;
  if (page.language === 'markdown') return [lastSlotEnd];
  const { bodyEnd, isRenderedInParts } = page;
  if (!isRenderedInParts && bodyEnd !== undefined && bodyEnd >= lastSlotEnd) return [bodyEnd];

  // Nothing may follow the root element of XML.
  const end = isRenderedInParts || page.language === 'xml' ? undefined : endOfContent(page);
  const positions = slots.map(({ start, end: slotEnd }) => blockAt(page.blocks, start)?.range.end ?? end ?? slotEnd);
  return slots.length ? [...new Set(positions)] : [bodyEnd ?? end ?? 0];
}
