// In Markdown a slot's own tag does not open raw HTML, and a blank line ends it.
import type { Page } from '../source/page.js';
import { matchAt, type Range, rangeAt } from '../source/ranges.js';
import type { Group } from '../tags/script.js';

const BLANK_LINE = /(?<=\n|\r(?!\n))[ \t]*(?=[\r\n])/g;
const LOOK_BACK = 4;

export interface Wrapper {
  before: string;
  after: string;
}

export const NO_WRAPPER: Wrapper = { before: '', after: '' };

type Placement = 'in HTML' | 'on its own lines' | 'in a paragraph';

function placementOf({ source, htmlBlocks }: Page, { start, end }: Range): Placement {
  if (rangeAt(htmlBlocks, start)) return 'in HTML';
  const before = (start < LOOK_BACK ? '\n' : '') + source.slice(Math.max(0, start - LOOK_BACK), start);
  const startsLine = /[\r\n\uFEFF\xBF] {0,3}$/.test(before);
  return startsLine && matchAt(/[ \t]*(?![^\r\n])/y, source, end) ? 'on its own lines' : 'in a paragraph';
}

/** Why Markdown would spoil a slot around this tag, if it would. */
export function markdownObjection({ start, end, scripts }: Group, page: Page): string | undefined {
  const placement = placementOf(page, { start, end });
  const tag = page.source.slice(start, end);
  if (
    placement === 'in a paragraph' &&
    (scripts.some(({ code }) => code) || /[\r\n]/.test(tag) || !/\S/.test(lineBefore(page, start)))
  )
    return 'shares a line with other text, where Markdown would rewrite its code: put it on lines of its own';
  // There a blank line has a meaning for the text around the tag, so it cannot be filled.
  const isNested = placement === 'in HTML' || page.source[start - 1] === ' ';
  return isNested && tag.search(BLANK_LINE) >= 0
    ? 'holds a blank line, which would end the slot in Markdown'
    : undefined;
}

function lineBefore({ source }: Page, position: number): string {
  return source
    .slice(Math.max(0, position - 80), position)
    .split(/[\r\n]/)
    .at(-1)!
    .replace(/^[\s>*+-]*/, '');
}

/** Fills each blank line with a joint between two `<xmp>`, which leaves the tag's text as it is. */
export const withoutBlankLines = (template: string) => template.replace(BLANK_LINE, '$&</xmp><xmp>');

/** What goes around a slot so that it is raw HTML, as the script was, and the text after it is not. */
export function markdownWrapper(page: Page, range: Range): Wrapper {
  if (placementOf(page, range) !== 'on its own lines') return NO_WRAPPER;
  const lineEndBeforeText = matchAt(/[ \t]*(\r\n?|\n)[ \t]*[^ \t\r\n]/y, page.source, range.end)?.[1];
  return { before: '<div>', after: `</div>${lineEndBeforeText ?? ''}` };
}
