import type { Page } from '../source/page.js';
import { matchAt, type Range } from '../source/ranges.js';
import { trimmedEnd } from '../tags/gaps.js';
import { namesATracker, withoutQuery } from '../tags/names.js';
import type { Group } from '../tags/script.js';

const COMMON_AD_SIZES = new Set(
  (
    '88x31 120x60 120x90 120x240 120x600 125x125 160x600 180x150 200x200 234x60 240x400 250x250 300x50 300x100 ' +
    '300x250 300x600 300x1050 320x50 320x100 336x280 468x15 468x60 728x15 728x90 970x90 970x250'
  ).split(' '),
);

const LENGTH = '([1-9]\\d{1,3})(?:px)?(?![\\w%]|\\.\\d|\\s*[*/+-]\\s*[\\w(])';
const PAIR = /(?:([a-z_]{1,30})["']?\s*[=:]\s*["']?|(?<![a-wyz\d]))([1-9]\d{1,3})x([1-9]\d{1,3})(?![a-z\d])/gi;
const sideCalled = (name: string) =>
  new RegExp(
    `(?:([?&;])?((?:[a-z][\\w.-]{0,40})?${name})|([?&;])${name[0]})\\\\?["']?\\s*[=:]\\s*\\\\?["']?${LENGTH}`,
    'gi',
  );
const [WIDTH, HEIGHT] = [sideCalled('width'), sideCalled('height')];

const OF_SOMETHING_ELSE =
  /max|min|line|border|margin|screen|res(olution)?$|^sr$|view|window|inner|client|avail|browser|thumb|image|img|icon|avatar|logo|font/i;
const DRAWS_ELSEWHERE =
  /\bopen\s*\(|pop[-_]?(up|under|in|ad)|(?<![a-z])pop(?![a-z])|interstitial|overlay|lightbox|modal|sticky|float|slide-?in|expand|responsive|toolbar=|position\s*:\s*(fixed|absolute)|display\s*:\s*none|visibility\s*:\s*hidden|align\s*=\s*\\?["']?(left|right)|invisible/i;
const NOSCRIPT = /<noscript[^]*?(<\\?\/noscript|$)/gi;
const COMMENT = /\/\*[^]*?(\*\/|$)|(?<![:"'=\\])\/\/.*/g;
const UP_TO_LINE_BREAK =
  /(?:\s|<!--(?:(?!-->)[^]){0,1000}-->|<\/(?:a|b|i|font|span|small)>|<(script|noscript)\b(?:(?!<\/\1)[^]){0,4000}<\/\1>){0,200}<\/?br\b/iy;
const INLINE_NEIGHBOUR = /^<\/?(a|b|i|em|strong|span|font|small|img|iframe|input|button)[\s>/]/i;

function lengthsIn(text: string, side: RegExp): { lengths: Set<string>; isInQuery: boolean } {
  const matches = [...text.matchAll(side)].filter(([, , name]) => !OF_SOMETHING_ELSE.test(name ?? ''));
  return {
    lengths: new Set(matches.map((match) => match[4]!)),
    isInQuery: matches.every((match) => match[1] ?? match[3]),
  };
}

/** A query may hold any dimensions, so only a key that says so, or a common ad size, counts there. */
function sizesIn(text: string): Set<string> {
  const sizes = new Set<string>();
  for (const [, key = '', width, height] of text.matchAll(PAIR)) {
    const size = `${width}x${height}`;
    if (!OF_SOMETHING_ELSE.test(key) && (/(^sz|size|format)$/i.test(key) || COMMON_AD_SIZES.has(size))) sizes.add(size);
  }
  const [widths, heights] = [lengthsIn(text, WIDTH), lengthsIn(text, HEIGHT)];
  for (const width of [...widths.lengths].slice(0, 2)) {
    for (const height of [...heights.lengths].slice(0, 2)) {
      const size = `${width}x${height}`;
      if (!widths.isInQuery || COMMON_AD_SIZES.has(size)) sizes.add(size);
    }
  }
  return sizes;
}

/** The size of the one ad that a tag draws where it stands, if the tag states it. */
export function statedSize(
  { scripts, tag }: Group,
  { masked, selectors }: Page,
  { start, end }: Range,
): string | undefined {
  const box = masked.slice(start, scripts[0]!.piece.start).replace(/<!--[^]*?-->/g, '');
  const parts = scripts.map(({ piece, effects, code }) => {
    const attributes = [...piece.attributes].map(([name, value]) => `${name}="${value}"`);
    const called = code && effects !== code.own ? effects.text : '';
    return [...attributes, piece.text.replace(COMMENT, '').replace(/['"]\s*\+\s*['"]/g, ''), called]
      .join(' ')
      .replace(NOSCRIPT, '');
  });
  const text = [box, ...parts].join(' ').replaceAll('&amp;', '&');
  const sizes = sizesIn(text);
  if (sizes.size !== 1 || DRAWS_ELSEWHERE.test(text) || scripts.some(({ effects }) => effects.writesConditionally))
    return undefined;

  const isElsewhere = (position = start) => position < start || position >= end;
  const namesOtherBox = [...text.matchAll(/(?<=["'=#])[a-z][\w-]{2,}(?=["'&])/gi)].some(([id]) =>
    isElsewhere(selectors.get(`#${id}`)),
  );
  const isTracker = namesATracker(withoutQuery(tag.url ?? '').replace(/static/gi, ''));
  const wrapsMarkup = /<(?!\/?(script|noscript|br)\b)[a-z]/i.test(markupBetween(scripts, masked));
  return namesOtherBox || isTracker || wrapsMarkup ? undefined : [...sizes][0];
}

function markupBetween(scripts: Group['scripts'], masked: string): string {
  const gaps = scripts.slice(1).map(({ piece }, index) => masked.slice(scripts[index]!.piece.end, piece.start));
  return gaps
    .join('')
    .replace(NOSCRIPT, '')
    .replace(/<(div|ins)\b[^<>]*>\s*<\/\1>/gi, '');
}

/** Whether text or an inline element stands right beside a tag, so that a block would break their line. */
export function sharesItsLine({ masked, language }: Page, { start, end }: Range): boolean {
  if (language === 'markdown')
    return /[^\s>]\s*$/.test(/[^\r\n]*$/.exec(masked.slice(Math.max(0, start - 80), start))![0]);
  const before = trimmedEnd(masked, start);
  const previous =
    masked[before - 1] === '>'
      ? masked.slice(masked.lastIndexOf('<', before - 1), before)
      : masked.slice(Math.max(0, before - 1), before);
  const next = matchAt(/[ \t\r\n]*([^]{0,9})/y, masked, end)![1]!;
  // Braces and `@` are a template's directives. An element around the tag is no neighbour.
  const isText = (text: string) => /^[^<\s{}@)]/.test(text);
  const isInlineBefore = INLINE_NEIGHBOUR.test(previous) && /^<(\/|img|input)/i.test(previous);
  return isText(previous) || isText(next) || isInlineBefore || (INLINE_NEIGHBOUR.test(next) && !next.startsWith('</'));
}

/** A `<br>` ends the line of an inline ad, but after a box it would add an empty line. */
export const isBeforeLineBreak = ({ masked }: Page, { end }: Range) => matchAt(UP_TO_LINE_BREAK, masked, end) !== null;
