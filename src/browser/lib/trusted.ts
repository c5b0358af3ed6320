import { pagePart } from './page.js';

type Sink = 'createHTML' | 'createScript' | 'createScriptURL';
type Policy = Record<Sink, (text: string) => string>;

const PASS_THROUGH: Policy = { createHTML: String, createScript: String, createScriptURL: String };

const pagePolicy = pagePart('trusted-types', (): Policy => {
  try {
    const { trustedTypes } = window as unknown as {
      trustedTypes: { createPolicy(name: string, rules: Policy): Policy };
    };
    return trustedTypes.createPolicy('deferred-slot', PASS_THROUGH);
  } catch {
    // The browser has no Trusted Types, or the page does not list this policy. Strings work unless it requires them.
    return PASS_THROUGH;
  }
});

/** `text` as a Trusted Type. It is typed as a string, which is all that the DOM's typings take. */
export const trusted = (sink: Sink, text: string): string => pagePolicy()[sink](text);
