import type { Page, ScriptPiece } from '../source/page.js';

/** A quote that opens an argument or a value, and is not closed before the script. */
const OPEN_STRING = /[(=,+][ \t]*[@$]{0,2}(["'`])(?:(?!\1).)*$/;
const LOOK_BACK = 300;

/** Razor and Smarty put no marks around their code, so a string as in `@Html.Raw("<script …>")` is told by its quote. */
function isInString({ start }: ScriptPiece, { masked }: Page): boolean {
  const line = masked
    .slice(Math.max(0, start - LOOK_BACK), start)
    .split(/[\r\n]|<\/script>|-->/i)
    .at(-1)!;
  const text = line.replace(/<[^<>]*>/g, '').replace(/^[^<]*>/, '');
  return OPEN_STRING.test(text) && /[@#$]\w|[{<]#?\w/.test(text);
}

/** Why a script can be in no slot, whatever it does. */
export function obstacleOf(piece: ScriptPiece, page: Page): string | undefined {
  const { obstacle, attributes } = piece;
  if (obstacle === 'code' && page.language === 'markdown') return 'in a code sample';
  if (obstacle && obstacle !== 'code') return `directly inside <${obstacle}>, which cannot hold a slot`;
  if (attributes.get('type') === 'module' || attributes.has('nomodule')) return 'does not block the parser';
  if (piece.isLeftOpen) return 'its end is unclear: HTML needs </script>, and ignores the slash in <script/>';
  if (isInString(piece, page)) return 'in a string of server code';
  if (page.language === 'xml' && /<\/xmp/i.test(piece.text)) return 'holds </xmp>, which cannot be cut in XML';
  return undefined;
}
