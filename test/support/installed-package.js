/** Installs the package outside the checkout, as a user would get it. */
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { after, before } from 'node:test';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';

/** Resolves to what a command prints, and fails the test if the command fails. */
export async function run(cwd, command, ...words) {
  const { stdout } = await promisify(execFile)(command, words, { cwd }).catch((error) =>
    assert.fail(error.message + error.stdout),
  );
  return stdout;
}

/** Packs `dist/` as it was last built. npm would build it again, so the copy that is packed has no scripts. */
async function tarballIn(scratch) {
  const copy = join(scratch, 'package');
  const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
  for (const name of ['dist', 'docs', 'README.md', 'LICENSE', ...manifest.files].filter(existsSync))
    cpSync(name, join(copy, name), { recursive: true });
  writeFileSync(join(copy, 'package.json'), JSON.stringify({ ...manifest, scripts: {} }));
  const printed = await run(copy, 'npm', 'pack', '--pack-destination', scratch);
  return join(scratch, printed.trim().split('\n').pop());
}

/** A repository of the files as they are now, committed or not. npm builds it as it installs it, which is slow. */
async function gitUrlIn(scratch) {
  const repository = join(scratch, 'repository');
  const listed = await run('.', 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
  for (const file of listed.split('\0').filter(existsSync)) cpSync(file, join(repository, file));
  for (const words of [
    ['init'],
    ['add', '.'],
    ['-c', 'user.name=test', '-c', 'user.email=test@example.com', 'commit', '-m', 'Test'],
  ])
    await run(repository, 'git', ...words);
  return `git+${pathToFileURL(repository)}`;
}

/**
 * Call it in a `describe`. Before the tests, it installs the package in a new project, and after them it removes that.
 * @param {{ from?: 'tarball' | 'git' }} options
 */
export function installedPackage({ from = 'tarball' } = {}) {
  const scratch = mkdtempSync(join(tmpdir(), 'installed-'));
  const site = join(scratch, 'site');
  const installed = {
    /** The project's folder. */
    site,
    /** What npm was told to install: the tarball's path, or the git URL. */
    source: '',
    /** Runs the installed command in the project, and resolves to `{ stdout, stderr, code }` even if it fails. */
    command: (...words) =>
      promisify(execFile)(join(site, 'node_modules/.bin/deferred-slot'), words, { cwd: site }).then(
        (output) => ({ ...output, code: 0 }),
        ({ stdout, stderr, code }) => ({ stdout, stderr, code }),
      ),
    /** Gives the project the checkout's own copies of these packages, such as optional peers. */
    link(...names) {
      for (const name of names) {
        const path = join(site, 'node_modules', name);
        mkdirSync(dirname(path), { recursive: true });
        if (!existsSync(path)) symlinkSync(resolve('node_modules', name), path);
      }
    },
  };

  before(async () => {
    installed.source = await (from === 'git' ? gitUrlIn(scratch) : tarballIn(scratch));
    mkdirSync(site);
    writeFileSync(join(site, 'package.json'), '{ "private": true, "type": "module" }');
    await run(site, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', installed.source);
  });
  after(() => rmSync(scratch, { recursive: true }));
  return installed;
}
