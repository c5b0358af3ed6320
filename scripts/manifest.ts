// Writes custom-elements.json from the element's source. With --check, fails if the file is out of date.
import { readFileSync, writeFileSync } from 'node:fs';
import type * as TypeScript from 'typescript';

// The analyzer's typings leave these exports out.
const { create, ts } = (await import('@custom-elements-manifest/analyzer')) as unknown as {
  create(options: { modules: TypeScript.SourceFile[] }): unknown;
  ts: typeof TypeScript;
};

const FILE = 'custom-elements.json';

// Named for the built entry, since that is what users import.
const element = ts.createSourceFile(
  'dist/module/index.ts',
  readFileSync('src/browser/slot/deferred-slot.ts', 'utf8'),
  ts.ScriptTarget.Latest,
  true,
);
const manifest = `${JSON.stringify(create({ modules: [element] }), null, 2).replaceAll('dist/module/index.ts', 'dist/module/index.js')}\n`;

if (!process.argv.includes('--check')) writeFileSync(FILE, manifest);
else if (readFileSync(FILE, 'utf8') !== manifest) throw new Error(`${FILE} is out of date: run npm run manifest`);
