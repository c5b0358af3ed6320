import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { it } from 'node:test';

const { files } = JSON.parse(readFileSync('package.json', 'utf8'));
const pages = ['README.md', 'CONTRIBUTING.md', ...readdirSync('docs').map((name) => `docs/${name}`)].filter((path) =>
  path.endsWith('.md'),
);

const isPacked = (path) =>
  path === 'README.md' || files.some((entry) => path === entry || path.startsWith(`${entry}/`));
const proseOf = (path) => readFileSync(path, 'utf8').replace(/```[^]*?```/g, '');
const anchorsOf = (path) =>
  [...proseOf(path).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

function leadsNowhere(page, link) {
  const [file, anchor] = link.split('#');
  const path = file ? join(dirname(page), file) : page;
  return !existsSync(path) || !isPacked(path) || (anchor !== undefined && !anchorsOf(path).includes(anchor));
}

for (const page of pages) {
  it(`the links of ${page} lead somewhere, in the packed package too`, () => {
    const links = [...proseOf(page).matchAll(/\]\((?!https?:)([^)]+)\)/g)].map(([, link]) => link);
    assert.deepEqual(
      links.filter((link) => leadsNowhere(page, link)),
      [],
    );
  });

  it(`no command in ${page} may fetch the package’s name from a registry`, () =>
    assert.doesNotMatch(readFileSync(page, 'utf8'), /(npx|npm (i|install|exec)( -[\w-]*[^o\s])*) deferred-slot\b/));
}
