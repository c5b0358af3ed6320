import { parse, type Program } from 'acorn';
import { parse as parseLoosely } from 'acorn-loose';

const OPTIONS = { ecmaVersion: 'latest', allowReturnOutsideFunction: true } as const;
/** What Smarty, JSP, phpBB and Razor put into code, which is not told from JavaScript until that fails to parse. */
const TEMPLATE_VALUE = /\{\$[^{}\n]*\}|[$#]\{[^{}\n]*\}|\{[A-Z_][\w.]*\}|(?<![\w.])@[a-z][\w.]*/gi;
/** The directives of FreeMarker, JSP, ColdFusion, Smarty and Velocity. The names in them are the template's. */
const TEMPLATE_DIRECTIVE =
  /<\/?(?:[#@]|cf|[a-z]+:)[a-z][^<>]*>|\{\/?(?:literal|if|else|elseif|foreach|section)\b[^{}\n]*\}|#(?:if|elseif|foreach|set)\s*\((?:[^()\n]|\([^()\n]*\))*\)|#(?:else|end)\b/g;
/** In Shift_JIS, GBK and Big5 a character's second byte may be that of a backslash. */
const ENDS_LIKE_BACKSLASH = /[\x81-\xfe]\\/g;

/** Bytes outside ASCII become letters, so that they mean the same in every encoding. */
const asLetters = (code: string) =>
  code.replace(/[\x80-\xff]/g, (byte) => String.fromCharCode(0x4e00 + byte.charCodeAt(0)));

/** Makes a sum of thousands of terms, for which the parser's stack is too small, into statements of a few. */
function cutLongSums(code: string): string {
  let count = 0;
  return code.replace(/(?<=[\w'")\]]\s{0,40})\+(?![+=])/g, (plus) => {
    count += 1;
    return count % 200 ? plus : ';';
  });
}

function attempt(parser: typeof parseLoosely, code: string) {
  try {
    return { program: parser(asLetters(code), OPTIONS), code };
  } catch {
    return undefined;
  }
}

/** Parses a script that may hold template tags and mistakes. Gives nothing for one that is nested too deep. */
export function parseCode(text: string): { program: Program; code: string } | undefined {
  // A server template's tag is taken for a value.
  const code = text.replace(/(?<!\f)\f/g, '0');
  const asWritten = attempt(parse, code);
  if (asWritten) return asWritten;

  const mended = code.replace(TEMPLATE_DIRECTIVE, '').replace(TEMPLATE_VALUE, '0');
  return (
    attempt(parse, mended.replace(ENDS_LIKE_BACKSLASH, '__')) ??
    attempt(parseLoosely, mended) ??
    attempt(parseLoosely, cutLongSums(mended))
  );
}
