import { indexAt, type Range } from './ranges.js';

/** A part of a template that is rendered by itself. It ends where its closing directive starts. */
export interface Block {
  range: Range;
  name: string;
}

const OPENERS = [
  /\{%[-+]?\s*(?:block|macro)\s+(\w+)\s*(?:scoped\s*|required\s*|\([^%]{0,300}\)\s*)?[-+]?%\}/,
  /<asp:Content\b(?:[^<>]*?ContentPlaceHolderID\s*=\s*["']?(\w+))?[^<>]*(?<!\/)>/,
  /<ui:define\s+name\s*=\s*["'](\w+)[^<>]*(?<!\/)>/,
  /@(?:section|push|prepend)\s*\(\s*["']([\w.-]+)["']\s*\)/,
  /\{block\s+(?:name\s*=\s*)?["']?([\w-]+)[^{}]{0,100}\}/,
];
const CLOSER =
  /\{%[-+]?\s*end(?:block|macro)\b|<\/asp:Content\s*>|<\/ui:define\s*>|@(?:endsection|stop|show|append|overwrite|endpush|endprepend)\b|\{\/block\}/i;
const DIRECTIVE = new RegExp([...OPENERS, CLOSER].map(({ source }) => source).join('|'), 'gi');

/** Shows that only parts of the file are rendered, in languages whose blocks have no closer of their own. */
const RENDERED_IN_PARTS =
  /\{%[-+]?\s*extends\b|\{extends\b|@extends\b|MasterPageFile\s*=|\{\{-?\s*(define|block)\s+"|@section\s+\w+\s*\{|\bcontent_for\b[^%]{0,80}\bdo\b|\s(th|layout):fragment\s*=|<ui:(composition|component)\b|<#macro\b|<%(block|def)\b|<xsl:template\b|\{\{#(extend|content|\*inline)\b|<tiles:put/i;

export const isRenderedInParts = (source: string) => RENDERED_IN_PARTS.test(source);

/** The outermost blocks of Jinja, Twig, Django, ASP.NET, Facelets, Blade and Smarty, in a source without comments. */
export function findBlocks(source: string): Block[] {
  const blocks: Block[] = [];
  const open: { start: number; name: string }[] = [];
  for (const directive of source.matchAll(DIRECTIVE)) {
    if (!CLOSER.test(directive[0])) {
      open.push({ start: directive.index, name: directive.slice(1).find(Boolean) ?? '' });
    } else if (open.length) {
      const { start, name } = open.pop()!;
      if (!open.length) blocks.push({ range: { start, end: directive.index }, name });
    }
  }
  return blocks;
}

export function blockAt(blocks: Block[], position: number): Block | undefined {
  const block = blocks[indexAt(blocks, position, ({ range }) => range.start)];
  return block && position < block.range.end ? block : undefined;
}
