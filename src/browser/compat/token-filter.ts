import { callHook } from './hooks.js';
import { type FullOptions, unchanged } from './options.js';
import { isScript, makeToken, markupOf, readToken, type Token } from './tokens.js';

export interface TokenFilter {
  /** Filters `text` to the end of its first script, whose writes come ahead of the rest. */
  take(text: string): [markup: string, rest: string];
  /** Ends the input, and returns what was held back. */
  flush(): string;
}

/**
 * Passes markup through `beforeWriteToken` on its way to the parser. A token that the hook leaves alone goes on as
 * it was written, so where tokens are cut has no bearing on the tree.
 */
export function createTokenFilter(options: FullOptions): TokenFilter {
  /** The start of a token that a later write may complete. */
  let held = '';

  function filter(token: Token): string {
    const original = { ...token, attrs: { ...token.attrs } };
    const result = callHook(() => options.beforeWriteToken(token));
    if (!result) return '';
    const markup = markupOf(result as Token, original);
    return markup === markupOf(original) ? original.text : markup;
  }

  return {
    take(text) {
      if (options.beforeWriteToken === unchanged) return [text, ''];
      let markup = '';
      held += text;
      while (held) {
        const token = readToken(held, options.autoFix);
        if (!token) break;
        held = held.slice(token.length);
        const endsScript = isScript(token);
        markup += filter(token);
        if (endsScript) {
          const rest = held;
          held = '';
          return [markup, rest];
        }
      }
      return [markup, ''];
    },

    flush() {
      const text = held;
      held = '';
      return text && filter(makeToken('chars', text));
    },
  };
}
