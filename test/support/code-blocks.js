/** The code of each fenced block in `language`. */
export const codeBlocks = (markdown, language) =>
  [...markdown.matchAll(new RegExp(`\`\`\`${language}\\n([^]*?)\`\`\``, 'g'))].map(([, code]) => code);
