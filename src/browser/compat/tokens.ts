/** A piece of markup, as postscribe shows it to `beforeWriteToken`. */
export interface Token {
  /** `startTag`, `endTag`, `atomicTag`, `chars` or `comment`. A `<style>` has its MIME type here instead. */
  type: string;
  length: number;
  /** The markup. Only a change to that of `chars` takes effect. */
  text: string;
  tagName?: string;
  /** Names and values as they were written: in their own case, and with no entity decoded. */
  attrs?: Record<string, string>;
  booleanAttrs?: Record<string, boolean>;
  unary?: boolean;
  html5Unary?: boolean;
  rest?: string;
  /** What an atomic tag holds, or a comment's text with its `-->`. */
  content?: string;
  /** A script's address. It overrules `attrs.src`. */
  src?: string;
}

interface TokenOptions {
  /** Marks void elements as `unary`, as postscribe does under its option of this name. */
  autoFix?: boolean;
}

const COMMENT = /^<!(?=--)[^]*?-->/;
const TAG = /^<(\/?)([a-z][^\s/>]*)(?=[\s/>])((?:=\s*(?:"[^"]*"|'[^']*')|=(?!\s*["'])|[^=>])*)>/i;
const UNFINISHED = /^<(!--|\/?[a-z]|(\/|!-?)?$)/i;
const TEXT = /^[^][^<]*/;
const ATTRIBUTE = /([^\s/=]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S*)))?/g;
const END_OF_CODE = /<(?=\/(script|style)[\s/>])/gi;
const ATOMIC = /^(script|style|noscript|iframe|textarea)$/i;
const VOID = /^(area|base|basefont|br|col|embed|frame|hr|img|input|isindex|link|meta|param)$/i;

const isScript = ({ tagName = '' }: Token) => /^script$/i.test(tagName);
const isStyle = ({ tagName = '' }: Token) => /^style$/i.test(tagName);
/** postscribe gives scripts and styles their attributes and text as they are, where it parses those of all others. */
const isCode = (token: Token) => isScript(token) || isStyle(token);

const printable = {
  toString(this: Token) {
    return markupOf(this);
  },
};

export const makeToken = (type: string, text: string, fields?: Partial<Token>): Token =>
  Object.assign(Object.create(printable), { type, length: text.length, text }, fields);

function readAttributes(text: string) {
  const attrs: Record<string, string> = {};
  const booleanAttrs: Record<string, boolean> = {};
  for (const [, name = '', doubleQuoted, singleQuoted, bare] of text.matchAll(ATTRIBUTE)) {
    const value = doubleQuoted ?? singleQuoted ?? bare;
    attrs[name] ??= value ?? '';
    if (value === undefined) booleanAttrs[name] = true;
  }
  return { attrs, booleanAttrs };
}

/** The token that `text` begins with, unless more text is needed to complete it. */
function readToken(text: string, { autoFix }: TokenOptions): Token | undefined {
  const [comment] = COMMENT.exec(text) ?? [];
  if (comment) return makeToken('comment', comment, { content: comment.slice('<!--'.length) });

  const [tag, slash, tagName = '', attributes = ''] = TAG.exec(text) ?? [];
  if (!tag) return UNFINISHED.test(text) ? undefined : makeToken('chars', TEXT.exec(text)![0]);
  if (slash) return makeToken('endTag', tag, { tagName });

  const fields = { tagName, ...readAttributes(attributes), unary: false, html5Unary: false };
  const body = ATOMIC.test(tagName) && new RegExp(`^([^]*?)</${tagName}(\\s[^>]*)?>`, 'i').exec(text.slice(tag.length));
  if (body) {
    const token = makeToken('atomicTag', tag + body[0], { ...fields, content: body[1] });
    if (isScript(token)) token.src = fields.attrs.src || fields.attrs.SRC;
    if (isStyle(token)) token.type = fields.attrs.type || fields.attrs.TYPE || 'text/css';
    return token;
  }

  const token = makeToken('startTag', tag, { ...fields, unary: tag.endsWith('/>'), rest: '' });
  if (autoFix) {
    token.html5Unary = !token.unary;
    token.unary ||= VOID.test(tagName);
  }
  return isCode(token) ? undefined : token;
}

/**
 * The whole tokens that `text` begins with, as far as its first script: what that script writes comes ahead of the
 * `rest`. If there is no script, the `rest` is the start of a token that more text may complete.
 */
export function takeTokens(text: string, options: TokenOptions = {}) {
  const tokens: Token[] = [];
  let rest = text;
  let endsWithScript = false;
  while (rest && !endsWithScript) {
    const token = readToken(rest, options);
    if (!token) break;
    tokens.push(token);
    rest = rest.slice(token.length);
    endsWithScript = token.type === 'atomicTag' && isScript(token);
  }
  return { tokens, rest, endsWithScript };
}

/** `original` is the token as it was read. What a hook has put in a script or a style is plain text, not markup. */
export function markupOf(token: Token, original = token): string {
  const { type, tagName, src, rest, content } = token;
  if (type === 'chars') return token.text;
  if (type === 'comment') return `<!--${content}`;
  if (type === 'endTag') return `</${tagName}>`;
  if (!tagName) return String(token);

  const attrs = { ...token.attrs };
  if (src) attrs['SRC' in attrs ? 'SRC' : 'src'] = src;
  if (isStyle(token) && type !== original.type) attrs.type ??= type;
  let markup = `<${tagName}`;
  for (const [name, value] of Object.entries(attrs)) {
    const special = isCode(token) && value !== original.attrs?.[name] ? /["&]/g : /"/g;
    const escaped = `${value ?? ''}`.replace(special, (character) => `&#${character.charCodeAt(0)};`);
    markup += token.booleanAttrs?.[name] && !value ? ` ${name}` : ` ${name}="${escaped}"`;
  }
  if (rest) markup += ` ${rest}`;
  markup += token.unary && !token.html5Unary ? '/>' : '>';
  if (type === 'startTag') return markup;
  const text = `${content ?? ''}`;
  return `${markup}${isCode(token) ? text.replace(END_OF_CODE, '<\\') : text}</${tagName}>`;
}
