import { readFileSync } from 'node:fs';
import type { Plugin } from 'vite';

/** Gives the module entry the built drop-in as a string, for isolated slots to run in their frames. */
export function dropInSource(file: string): Plugin {
  return {
    name: 'drop-in-source',
    resolveId: (id) => (id === 'virtual:drop-in-source' ? '\0drop-in-source' : undefined),
    load(id) {
      if (id !== '\0drop-in-source') return undefined;
      const source = readFileSync(file, 'utf8');
      return `export default ${JSON.stringify(source)};`;
    },
  };
}

/** Adds files to the output, by name. */
export function emitFiles(files: Record<string, string>): Plugin {
  return {
    name: 'emit-files',
    generateBundle() {
      for (const [fileName, source] of Object.entries(files)) this.emitFile({ type: 'asset', fileName, source });
    },
  };
}

/** The full licences of `packages`, as each asks to be passed on with its code. */
export function licencesOf(...packages: string[]): string {
  return packages
    .map((name) => `${name}\n\n${readFileSync(`node_modules/${name}/LICENSE`, 'utf8').trim()}\n`)
    .join('\n\n');
}

/** A character that is not printable ASCII, and any backslash before it. Other escapes match too, to be stepped over. */
const ESCAPE_OR_NOT_ASCII = /\\[\t\n\r -~]|\\?([^\t\n\r -~])/gu;

const ESCAPES = {
  js: (character: string) =>
    character.replace(/[^]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`),
  // The space ends the escape, which would otherwise take in the digits that follow it.
  css: (character: string) => `\\${character.codePointAt(0)!.toString(16)} `,
};

/** `source` with each character that is not printable ASCII written as an escape of its language. */
export const inAscii = (source: string, language: keyof typeof ESCAPES): string =>
  source.replace(ESCAPE_OR_NOT_ASCII, (match, character?: string) =>
    character ? ESCAPES[language](character) : match,
  );

/**
 * A classic script that is served with no charset is read in the page's encoding, where a byte past ASCII can make it
 * a syntax error. The bundler's own `charset` option leaves out banners and tagged templates, such as Lit's.
 */
export function asciiOnly(): Plugin {
  return {
    name: 'ascii-only',
    generateBundle(_options, bundle) {
      for (const file of Object.values(bundle)) if (file.type === 'chunk') file.code = inAscii(file.code, 'js');
    },
  };
}
