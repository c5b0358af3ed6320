import type { Language } from './language.js';
import { readMarkdown } from './markdown.js';
import { blankOut, inOrder, type Range, rangeOf } from './ranges.js';
import { findTemplateTags } from './template-tags.js';
import { findXmlText } from './xml.js';

export interface MaskedSource {
  /** The source with all but the page's own markup blanked out, at the same positions. */
  masked: string;
  /** The stretches of server code, in order. */
  serverCode: Range[];
  /** For Markdown, the stretches that are raw HTML already. */
  htmlBlocks: Range[];
  /** The comments and samples of the template's language, in order. */
  inert: Range[];
}

const BYTE_ORDER_MARK = /^(?:\uFEFF|\xEF\xBB\xBF)?/;
const FRONT_MATTER = /^ *(---|\+\+\+)[ \t]*[\r\n][^]*?(?<=[\r\n])(?:\1|\.\.\.)[ \t]*(?![^\r\n])/;

export function maskSource(source: string, language: Language): MaskedSource {
  if (language === 'program')
    return { masked: '', serverCode: [{ start: 0, end: source.length }], htmlBlocks: [], inert: [] };

  let masked = blankOut(source, [rangeOf(BYTE_ORDER_MARK.exec(source)!)], ' ');
  const frontMatter = FRONT_MATTER.exec(masked);
  if (frontMatter) masked = blankOut(masked, [rangeOf(frontMatter)]);

  const { samples, htmlBlocks } = language === 'markdown' ? readMarkdown(masked) : { samples: [], htmlBlocks: [] };
  masked = blankOut(masked, samples);
  const templateTags = findTemplateTags(masked);
  masked = blankOut(masked, templateTags.all);
  const xmlText = language === 'xml' ? findXmlText(masked) : { all: [], code: [] };
  masked = blankOut(masked, xmlText.all);

  const serverCode = [...(frontMatter ? [rangeOf(frontMatter)] : []), ...templateTags.code, ...xmlText.code];
  const code = new Set(templateTags.code);
  const inert = [...samples, ...templateTags.all.filter((range) => !code.has(range))];
  return { masked, serverCode: inOrder(serverCode), htmlBlocks, inert: inOrder(inert) };
}
