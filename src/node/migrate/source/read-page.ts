import { languageOf } from './language.js';
import { MarkupReader } from './markup-reader.js';
import { maskSource } from './mask-source.js';
import type { Page } from './page.js';
import { blankOut, inOrder, lineFinder, type Range, rangeOf } from './ranges.js';
import { blockAt, findBlocks, isRenderedInParts } from './template-blocks.js';
import { xmlScriptText } from './xml.js';

export interface PageOptions {
  fileName?: string;
  loader: string;
  stylesheet: string;
}

const SCRIPT_OR_COMMENT = /<script[^<>]*\/>|<script[^]*?(<\/script|$)|<!--[^]*?(-->|$)/gi;
const HEAD_BLOCK = /head(?!er|line|ing)|meta(?![a-z])|^title$|style|css/i;
const INCLUDE = /\b(include|require|render|yield|partial|get_(header|footer|sidebar|template))|\{\{>/i;

/** Server code may hold markup in a function or a buffer, or end the page in several branches. */
function hasParts(source: string, masked: string, serverCode: Range[], isPartial: boolean): boolean {
  if (isPartial)
    return serverCode.some((range) => /\bfunction\s+\w+\s*\(|\bob_start\b/.test(source.slice(range.start, range.end)));
  return serverCode.length > 0 && masked.replace(SCRIPT_OR_COMMENT, '').split(/<\/body\s*>/i).length > 2;
}

/** Reads a page, or a partial or template of one. */
export function readPage(source: string, { fileName, loader, stylesheet }: PageOptions): Page {
  const language = languageOf(source, fileName);
  const { masked, serverCode, htmlBlocks, inert } = maskSource(source, language);
  const isPartial = !/<(!doctype|html|head|body)[\s>]/i.test(masked.replace(SCRIPT_OR_COMMENT, ''));
  const reader = new MarkupReader(masked, {
    isXml: language === 'xml',
    isPartial,
    isLoader: (url) => url === loader || /deferred-slot(\.min)?\.js/.test(url),
    isStylesheet: (url) => url === stylesheet || /deferred-slot(\.min)?\.css/.test(url),
  });
  reader.read();

  for (const script of reader.markup.scripts) {
    if (script.slot !== undefined) script.text = script.text.replaceAll('</xmp><xmp>', '');
    if (language === 'xml') script.text = xmlScriptText(script.text);
  }
  const htmlComments = [...masked.matchAll(SCRIPT_OR_COMMENT)].filter(([text]) => text.startsWith('<!')).map(rangeOf);
  const directives = blankOut(source, inOrder([...inert, ...htmlComments]));
  const blocks = findBlocks(directives);
  const { scripts, headEnd, bodyEnd } = reader.markup;
  for (const script of headEnd === undefined ? scripts : [])
    script.isInHead ||= HEAD_BLOCK.test(blockAt(blocks, script.start)?.name ?? '');
  const isInParts = isRenderedInParts(directives) || hasParts(source, masked, serverCode, isPartial);
  const takesInOthers =
    blocks.length > 0 || serverCode.some((range) => INCLUDE.test(source.slice(range.start, range.end)));
  const hasBody = bodyEnd !== undefined || (reader.hasContent && !serverCode.length);
  return {
    ...reader.markup,
    source,
    masked: blankOut(masked, inOrder(reader.additions), ' '),
    serverCode,
    htmlBlocks,
    language,
    isPartial,
    isWhole: hasBody && !isPartial && !isInParts && !takesInOthers,
    blocks,
    isRenderedInParts: isInParts,
    lineOf: lineFinder(source),
  };
}
