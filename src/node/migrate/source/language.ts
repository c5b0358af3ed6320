/** A `program` holds markup only in its strings. Templates of every other kind are read as `html`. */
export type Language = 'html' | 'xml' | 'markdown' | 'program';

const MARKDOWN_FILE = /\.(md|markdown|mdown|mkd|mkdn|rmd|qmd)$/i;
const XML_FILE = /\.(xml|xhtml|xht|xslt?|jspx|tagx|tml|svg)$/i;
const PROGRAM_FILE = /\.([cm]?[jt]sx?|mdx|vue|svelte|astro|json|ya?ml|py|rb|pl|pm|cgi|java|cs|vb|go|rs|sh|sql)$/i;

const BLOGGER = /\sxmlns:b\s*=|<b:(skin|section|widget|includable|if|loop)\s/;
const XML_PROLOG = /^\W{0,9}<\?xml\s/;
const SELF_CLOSED_SCRIPT = /<script\s[^<>]*\/>(?!\s*<\/script)/;
const XHTML = /\/\/DTD XHTML|xmlns\s*=\s*["']http:\/\/www\.w3\.org\/1999\/xhtml/i;

export function languageOf(source: string, fileName = ''): Language {
  if (MARKDOWN_FILE.test(fileName)) return 'markdown';
  if (PROGRAM_FILE.test(fileName)) return 'program';
  if (XML_FILE.test(fileName) || BLOGGER.test(source)) return 'xml';
  // Most pages that declare XML are served as HTML. One that relies on `<script/>` cannot be.
  return XML_PROLOG.test(source) && SELF_CLOSED_SCRIPT.test(source) ? 'xml' : 'html';
}

/** Whether what is added must be well-formed XML, as in an XHTML page that is served as HTML. */
export const needsXmlSyntax = (source: string, language: Language) =>
  language === 'xml' || XML_PROLOG.test(source) || XHTML.test(source);
