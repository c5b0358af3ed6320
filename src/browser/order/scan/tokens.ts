// Cuts code into tokens, nested by their brackets. It checks no grammar, so it never fails.

export interface Token {
  /** A `value` is a number or a regular expression. A `group` is a pair of brackets, or a template literal. */
  kind: 'word' | 'string' | 'value' | 'sign' | 'group';
  /** For a group, its opening bracket. */
  text: string;
  /** Its offset in the code. */
  start: number;
  startsLine: boolean;
  /** The tokens in a group. */
  inside: Token[];
  /** It is the round brackets after `if`, `while`, `for`, `with` or `switch`. */
  isCondition?: boolean;
}

export interface Tokenised {
  /** The whole script, as a block. */
  root: Token;
  /** The rest of the code, from the point where it takes a parser to tell code from text, or there is too much. */
  unread: string;
}

export const WORD = /[\p{ID_Start}$_][\p{ID_Continue}$]*/gu;

const TOKEN = new RegExp(
  [
    /(\s+|\/\/.*|<!--.*|-->(?<=\n[ \t]*-->).*|\/\*[^]*?(?:\*\/|$))/,
    /("(?:[^"\\\n]+|\\\r?[^])*"?|'(?:[^'\\\n]+|\\\r?[^])*'?)/,
    /(\.?\d\w*(?:\.\w*)?)/,
    new RegExp(`(${WORD.source})`, 'u'),
    /\.\.\.|\?\.(?!\d)|=>|\+\+|--|[=!]==?|(?:\*\*|<<|>>>?|&&|\|\||\?\?|[-+*/%&|^<>])=?|[^]/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'yu',
);
const REGULAR_EXPRESSION = /\/(?:[^/\\[\n]+|\\.|\[(?:[^\]\\\n]+|\\.)*\]?)*\/?\w*/y;
const TEMPLATE_TEXT = /(?:[^`\\$]+|\\[^]|\$(?!\{))*(?:`|\$\{)?/y;

const BEFORE_CONDITION = /^(if|while|for|await|with|switch)$/;
const BEFORE_EXPRESSION = /^(case|delete|do|else|in|instanceof|new|return|throw|typeof|void)$/;
const BEFORE_EITHER = /^(\{|\+\+|--|await|of|yield)$/;
/** Whoever walks the groups does so by recursion. */
const DEEPEST_NESTING = 200;
/** A whole library may be pasted into a tag, and reading all of it would be a long task. */
const MOST_TOKENS = 10_000;

export const isDot = (token?: Token) => token?.text === '.' || token?.text === '?.';

/** The last of `tokens` as text, unless it is the name of a property, which is never a keyword. */
const lastText = (tokens: Token[]) => (isDot(tokens.at(-2)) ? '' : (tokens.at(-1)?.text ?? ''));

/** Whether a slash after `tokens` starts a regular expression. Undefined where only the grammar can tell. */
function startsRegularExpression(tokens: Token[]): boolean | undefined {
  const last = tokens.at(-1);
  if (BEFORE_EITHER.test(lastText(tokens))) return undefined;
  return !last || last.kind === 'sign' || Boolean(last.isCondition) || BEFORE_EXPRESSION.test(lastText(tokens));
}

function kindOf([, , string, value, word]: RegExpExecArray): Token['kind'] {
  if (string) return 'string';
  if (value) return 'value';
  return word ? 'word' : 'sign';
}

export function tokenise(code: string): Tokenised {
  const root: Token = { kind: 'group', text: '{', start: 0, startsLine: true, inside: [] };
  const open = [root];
  let position = 0;
  let count = 0;
  let startsLine = true;

  function match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = position;
    return pattern.exec(code);
  }

  function add(kind: Token['kind'], text: string): void {
    const siblings = open.at(-1)!.inside;
    const isCondition = text === '(' && BEFORE_CONDITION.test(lastText(siblings));
    const token = { kind, text, start: position, startsLine, inside: [], isCondition };
    siblings.push(token);
    count++;
    if (kind === 'group') open.push(token);
    startsLine = false;
  }

  /** Reads one token or one gap, and returns its length, or undefined if it cannot be sure. */
  function readCode(): number | undefined {
    const found = match(TOKEN);
    if (!found) return undefined;
    const [text, gap] = found;
    if (gap) startsLine ||= gap.includes('\n');
    else if ('([{`'.includes(text)) add('group', text);
    else if (')]}'.includes(text)) open.length = Math.max(open.length - 1, 1);
    else if (text.startsWith('/')) return readSlash(text);
    else add(kindOf(found), text);
    return text.length;
  }

  function readSlash(sign: string): number | undefined {
    const isRegularExpression = startsRegularExpression(open.at(-1)!.inside);
    if (isRegularExpression === undefined) return undefined;
    const text = isRegularExpression ? match(REGULAR_EXPRESSION)?.[0] : sign;
    if (text) add(isRegularExpression ? 'value' : 'sign', text);
    return text?.length;
  }

  function readTemplateText(): number | undefined {
    const text = match(TEMPLATE_TEXT)?.[0];
    if (text?.endsWith('${')) add('group', '${');
    else open.pop();
    return text?.length;
  }

  while (position < code.length && open.length < DEEPEST_NESTING && count < MOST_TOKENS) {
    const length = open.at(-1)!.text === '`' ? readTemplateText() : readCode();
    if (length === undefined) break;
    position += length;
  }
  return { root, unread: code.slice(position) };
}
