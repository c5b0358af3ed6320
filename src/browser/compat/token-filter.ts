import { callHook } from './hooks.js';
import { type FullOptions, unchanged } from './options.js';
import { makeToken, markupOf, takeTokens, type Token } from './tokens.js';

export interface TokenFilter {
  /** Filters `text` to the end of its first script, whose writes come ahead of the rest. */
  take(text: string): { markup: string; rest: string };
  /** Ends the input, and returns the unfinished token, if there is one. */
  flush(): string;
}

/**
 * Passes markup through `beforeWriteToken` on its way to the parser. A token that the hook leaves alone goes on as
 * it was written, so where tokens are cut has no bearing on the tree.
 */
export function createTokenFilter(options: FullOptions): TokenFilter {
  /** The start of a token that a later write may complete. */
  let unfinished = '';

  function filter(token: Token): string {
    const original = { ...token, attrs: { ...token.attrs } };
    const result = callHook(() => options.beforeWriteToken(token));
    if (!result) return '';
    const markup = markupOf(result as Token, original);
    return markup === markupOf(original) ? original.text : markup;
  }

  return {
    take(text) {
      if (options.beforeWriteToken === unchanged) return { markup: text, rest: '' };
      const { tokens, rest, endsWithScript } = takeTokens(unfinished + text, options);
      unfinished = endsWithScript ? '' : rest;
      return { markup: tokens.map(filter).join(''), rest: endsWithScript ? rest : '' };
    },

    flush() {
      const text = unfinished;
      unfinished = '';
      return text && filter(makeToken('chars', text));
    },
  };
}
