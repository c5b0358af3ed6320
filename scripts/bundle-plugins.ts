import { readFileSync } from 'node:fs';
import type { Plugin } from 'vite';

const DROP_IN_SOURCE = 'virtual:drop-in-source';

/** Gives the module entry the built drop-in as a string, for isolated slots to run in their frames. */
export function dropInSource(file: string): Plugin {
  return {
    name: 'drop-in-source',
    resolveId: (id) => (id === DROP_IN_SOURCE ? '\0drop-in-source' : undefined),
    load(id) {
      if (id !== '\0drop-in-source') return undefined;
      const source = readFileSync(file, 'utf8').replace(/\n\/\/# sourceMappingURL=.*\s*$/, '');
      return `export default ${JSON.stringify(source)};`;
    },
  };
}

/** Copies files, by their names in the output folder. */
export function copyFiles(files: Record<string, string>): Plugin {
  return {
    name: 'copy-files',
    generateBundle() {
      for (const [fileName, path] of Object.entries(files)) this.emitFile({ type: 'asset', fileName, source: readFileSync(path) });
    },
  };
}

/** The comment with which a bundle starts: its own licence, and in full those of the packages inside it. */
export function licenceBanner(...packages: string[]): string {
  const notices = packages.map((name) => `\n\nIncludes ${name}:\n${readFileSync(`node_modules/${name}/LICENSE`, 'utf8').trim()}`);
  return `/*! deferred-slot, MIT licence${notices.join('')} */`;
}
