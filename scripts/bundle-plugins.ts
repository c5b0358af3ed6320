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
