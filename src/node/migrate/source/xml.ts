import { MASK, matchAt, type Range, rangeOf } from './ranges.js';

const OPENER =
  /<!--|<!\[CDATA\[|&lt;!--|<script(?=[\s>])(?:[^<>"']|"[^<"]*"|'[^<']*')*(?<!\/)>|<b:widget-setting\b[^<>]*(?<!\/)>/g;
const ENTITIES: Record<string, string> = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" };

function closerOf(opener: string): string {
  if (opener.startsWith('<script')) return '</script';
  if (opener.startsWith('<b:')) return '</b:widget-setting';
  if (opener === '<![CDATA[') return ']]>';
  return opener === '<!--' ? '-->' : '--&gt;';
}

/**
 * The stretches of an XML template that are text to XML but not to the page it makes: `all` of them, and those that
 * are `code` that may print a script. Blogger themes write `&lt;!--` to put real elements in a comment.
 */
export function findXmlText(source: string): { all: Range[]; code: Range[] } {
  const all: Range[] = [];
  const code: Range[] = [];
  const neverClosed = new Set<string>();
  let opener = matchAt(OPENER, source, 0);
  while (opener) {
    const { start, end: openerEnd } = rangeOf(opener);
    const closer = closerOf(opener[0]);
    const closerStart = neverClosed.has(closer) ? -1 : source.indexOf(closer, openerEnd);
    const end = closerStart < 0 ? openerEnd : closerStart + closer.length;
    if (closerStart < 0) {
      neverClosed.add(closer);
    } else if (closer === '--&gt;') {
      all.push({ start, end });
    } else if (closer === ']]>' || closer === '</b:widget-setting') {
      all.push({ start: openerEnd, end: closerStart });
      code.push({ start: openerEnd, end: closerStart });
    }
    opener = matchAt(OPENER, source, end);
  }
  return { all, code };
}

function decodeEntity(entity: string, name?: string, number?: string): string {
  if (name) return ENTITIES[name] ?? entity;
  const point = Number(`0${number}`);
  return point <= 0x10ffff ? String.fromCodePoint(point) : entity;
}

/** The code of a script in XML: entities undone and a template's elements masked, except in CDATA sections. */
export function xmlScriptText(text: string): string {
  let isLiteral = false;
  return text.replace(
    /<!\[CDATA\[|\]\]>|&(?:(\w+)|#(\d+|x[\da-f]+));|<\/?\w+:[^<>]*>/gi,
    (token, name?: string, number?: string) => {
      if (token === (isLiteral ? ']]>' : '<![CDATA[')) {
        isLiteral = !isLiteral;
        return '';
      }
      if (isLiteral || token === ']]>') return token;
      return token.startsWith('&') ? decodeEntity(token, name, number) : MASK;
    },
  );
}
