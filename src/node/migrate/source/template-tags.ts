import { endOfPhp } from './php.js';
import { matchAt, type Range, rangeOf } from './ranges.js';

interface Syntax {
  open: RegExp;
  close: RegExp | 'php';
  /** A comment or a code sample, which puts no script in the page. */
  isInert?: boolean;
  /** Its marks also meet by chance in scripts and styles. */
  isAmbiguous?: boolean;
}

/** The first that matches counts. */
const SYNTAXES: Syntax[] = [
  { open: /<\?(?:xml|import)\b/, close: /\?>/g, isInert: true },
  { open: /<\?(?:php|PHP|=)/, close: 'php' },
  { open: /<\?(?=[\s\w$/}])/, close: 'php', isAmbiguous: true },
  { open: /<%--/, close: /--%>/g, isInert: true },
  { open: /<%#/, close: /%>/g, isInert: true },
  { open: /<%/, close: /%>/g },
  { open: /<#--/, close: /-->/g, isInert: true },
  { open: /<script\s[^<>]*runat=["']?server[^<>]*>/, close: /<\/script\s*>/gi },
  { open: /<cfscript>/, close: /<\/cfscript>/g },
  { open: /<b:comment>/, close: /<\/b:comment>/g, isInert: true },
  { open: /\{%-?\s*comment\b/, close: /\{%-?\s*endcomment\s*-?%\}/g, isInert: true },
  { open: /\{%-?\s*(?:highlight|codeblock)\b/, close: /\{%-?\s*end(?:highlight|codeblock)\s*-?%\}/g, isInert: true },
  { open: /\{\{[<%]\s*highlight\b/, close: /\{\{[<%]\s*\/\s*highlight\s*[>%]\}\}/g, isInert: true },
  { open: /\{\{!?--/, close: /--\}\}/g, isInert: true },
  { open: /\{\{-? ?\/\*/, close: /\*\/ ?-?\}\}/g, isInert: true },
  { open: /\{#/, close: /#\}/g, isInert: true, isAmbiguous: true },
  { open: /\{\*/, close: /\*\}/g, isInert: true, isAmbiguous: true },
  { open: /(?<![/\w])@\*/, close: /\*@/g, isInert: true, isAmbiguous: true },
  { open: /\{%/, close: /%\}/g, isAmbiguous: true },
  { open: /\{\{\{/, close: /\}\}\}/g, isAmbiguous: true },
  { open: /\{\{/, close: /\}\}/g, isAmbiguous: true },
  { open: /\{!!/, close: /!!\}/g, isAmbiguous: true },
  { open: /\[%/, close: /%\]/g, isAmbiguous: true },
  { open: /\{php\}/, close: /\{\/php\}/g },
  { open: /(?<!\w)@php\b(?!\s*\()/, close: /@endphp/g },
  // A verbatim string of C#, in which two quotes stand for one.
  { open: /(?<=[(=,+]\s?\$?)@"(?=\s*<)/, close: /(?<!")"(?:"")*(?!")/g },
];
const OPENER = new RegExp(SYNTAXES.map(({ open }) => `(${open.source})`).join('|'), 'g');
const RAW_TEXT_TAG = /<(\/?)(?:script|style)/gi;
const ANY_PHP_END = /\?>/g;
const LONGEST_EXPRESSION = 4000;

/** Searches forwards and remembers each answer, so that many openers without a closer are not each a search. */
function searcher(source: string): (pattern: RegExp, from: number) => RegExpExecArray | null {
  const answers = new Map<RegExp, RegExpExecArray | null>();
  return (pattern, from) => {
    const known = answers.get(pattern);
    if (known === null || (known && known.index >= from)) return known;
    const match = matchAt(pattern, source, from);
    answers.set(pattern, match);
    return match;
  };
}

/** The tags of PHP, ERB, JSP, Jinja, Blade, Razor, Smarty and the like: `all` of them, and those that are `code`. */
export function findTemplateTags(source: string): { all: Range[]; code: Range[] } {
  const next = searcher(source);

  function endOf({ close, isAmbiguous, isInert }: Syntax, from: number): number | undefined {
    if (close === 'php') return isAmbiguous && !next(ANY_PHP_END, from) ? undefined : endOfPhp(source, from);
    const closer = next(close, from);
    if (!closer) return undefined;
    const { end } = rangeOf(closer);
    if (!isAmbiguous) return end;

    // An end tag that comes first shows that the opener stood in a script or a style.
    const tag = next(RAW_TEXT_TAG, from);
    const leavesRawText = tag?.[1] && tag.index < end;
    return leavesRawText || (!isInert && end - from > LONGEST_EXPRESSION) ? undefined : end;
  }

  const all: Range[] = [];
  const code: Range[] = [];
  let opener = matchAt(OPENER, source, 0);
  while (opener) {
    const syntax = SYNTAXES[opener.slice(1).findIndex((group) => group !== undefined)]!;
    const { start, end: openerEnd } = rangeOf(opener);
    const end = endOf(syntax, openerEnd);
    if (end) all.push({ start, end });
    if (end && !syntax.isInert) code.push(all.at(-1)!);
    opener = matchAt(OPENER, source, end ?? openerEnd);
  }
  return { all, code };
}
