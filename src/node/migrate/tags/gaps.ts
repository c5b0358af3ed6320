// What stands between two scripts, and whether one slot can hold it.
import type { Page } from '../source/page.js';
import { matchAt, type Range, rangeOf } from '../source/ranges.js';

const FILLER =
  /[ \t\r\n]+|&nbsp;|<br\b[^<>]*>|<noscript\b[^]{0,4000}?<\/noscript\s*>|\{\/?literal\}|<!--([^]{0,1000}?)-->/iy;
const WRAPPER = /<(\/?)(a|b|center|div|font|ins|p|small|span)(?=[\s>/])[^<>]*?(\/?)>/iy;
/** A directive of a template, or a tag that shows nothing by itself. */
const WORDLESS = /\f[\f\s]*|\{[^{}<>]{1,200}\}|@\w+(\([^<>\r\n]{0,200}\))?|<(?!img|iframe|hr|input|script)[^<>]*>/iy;
const MOST_TAGS_BETWEEN = 8;

const PROSE = /^[\w\s.,'"()/&*=+:\x80-\uffff-]*$/;
const KEYWORD =
  /^\W*(if|else|elseif|elif|unless|for|foreach|loop|while|switch|case|include|more|ko|esi|nextpage|pagebreak)\b|^\s*(end[a-z]+|google(on|off))\b/i;
/** Matches the markers of tools, such as phpBB's `BEGIN row`, Dreamweaver's `InstanceEndEditable`, `TMPL_IF` and `wp:html`. */
const MARKER =
  /^\s*\/?(\w+[:_]\w|(Template|Instance)[A-Z]|[A-Z]+:?(\s+[\w.!()]+)?\s*$|(IF|ELSEIF|DEFINE|INCLUDE\w*|EVENT|PHP)\b|\/\*)/;

/** Whether a comment is only a note for people, and no directive of a template, a server or a build tool. */
export const isNote = (text: string) =>
  PROSE.test(text) && !text.includes('\f') && !KEYWORD.test(text) && !MARKER.test(text);

/** Whether nothing that a reader would see lies between two places. */
export function isNear({ masked }: Page, from: number, to: number): boolean {
  let position = from;
  let tags = 0;
  while (position < to && tags <= MOST_TAGS_BETWEEN) {
    const filler = matchAt(FILLER, masked, position);
    const token = filler ?? matchAt(WORDLESS, masked, position);
    if (!token) return false;
    if (!filler) tags += 1;
    position = rangeOf(token).end;
  }
  return position >= to;
}

function skipFiller(masked: string, from: number): number {
  let position = from;
  let filler = matchAt(FILLER, masked, position);
  while (filler && isNote(filler[1] ?? '')) {
    position = rangeOf(filler).end;
    filler = matchAt(FILLER, masked, position);
  }
  return position;
}

/** Where the text before `position` ends, white space aside. */
export function trimmedEnd(text: string, position: number): number {
  let end = position;
  while (end > 0 && ' \t\r\n'.includes(text[end - 1]!)) end -= 1;
  return end;
}

function openerBefore(masked: string, position: number, name: string): number | undefined {
  const end = trimmedEnd(masked, position);
  const tag = masked[end - 1] === '>' && matchAt(WRAPPER, masked, Math.max(0, masked.lastIndexOf('<', end - 1)));
  return tag && !tag[1] && tag[2]!.toLowerCase() === name && rangeOf(tag).end === end ? tag.index : undefined;
}

function closerAfter(masked: string, position: number, name: string): number | undefined {
  const tag = matchAt(WRAPPER, masked, skipFiller(masked, position));
  return tag?.[1] && tag[2]!.toLowerCase() === name ? rangeOf(tag).end : undefined;
}

/**
 * The stretch that one slot would need to hold two others, with whole elements only, as for a call that stands in a
 * link of its own. There is none if content or a template's directive lies between.
 */
export function spanOver({ masked, language }: Page, first: Range, second: Range): Range | undefined {
  const opened: string[] = [];
  let start: number | undefined = first.start;
  let position = skipFiller(masked, first.end);
  for (let tags = 0; position < second.start; tags++) {
    const tag = matchAt(WRAPPER, masked, position);
    if (!tag || tags === MOST_TAGS_BETWEEN) return undefined;
    const name = tag[2]!.toLowerCase();
    if (!tag[1]) {
      if (!tag[3] || language !== 'xml') opened.push(name);
    } else if (!opened.length) {
      start = openerBefore(masked, start, name);
    } else if (opened.pop() !== name) {
      return undefined;
    }
    if (start === undefined) return undefined;
    position = skipFiller(masked, rangeOf(tag).end);
  }

  let end: number | undefined = second.end;
  while (opened.length && end !== undefined) end = closerAfter(masked, end, opened.pop()!);
  return end === undefined ? undefined : { start, end };
}
