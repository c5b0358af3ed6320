const INLINE_CODE = /<script[^>]*>?([^]*?)(<\/script|$)/gi;

/** The code of all the inline scripts in `html`, as one text. */
export const inlineCodeOf = (html: string) => [...html.matchAll(INLINE_CODE)].map((match) => match[1]).join('\n;');
