import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { afterEach, beforeEach, describe, it } from 'node:test';
import { migratePage } from '../../../src/node/migrate/migrate-page.ts';
import { growFile } from '../../../src/node/migrate/site/files.ts';
import { AD, page, STORY } from './pages.js';

const CLI = resolve('dist/module/cli.js');
const SOURCE = page(AD);
const onlyOnLinux = { skip: process.platform !== 'linux' };

describe('migrate --write', () => {
  let folder;
  const at = (name) => join(folder, name);
  const isMigrated = (path) => fs.readFileSync(path, 'utf8').includes('<deferred-slot');
  /** Runs a line of shell, in which `migrate` is the command with `--write`. */
  const shell = (line) =>
    spawnSync('sh', ['-c', `migrate() { "$0" "${CLI}" migrate --write "$@"; }; ${line}`, process.execPath], {
      cwd: folder,
      encoding: 'utf8',
    });
  function write(name, text = SOURCE) {
    fs.mkdirSync(dirname(at(name)), { recursive: true });
    fs.writeFileSync(at(name), text);
  }
  beforeEach(() => {
    folder = fs.mkdtempSync(join(tmpdir(), 'migrate-'));
  });
  afterEach(() => fs.rmSync(folder, { recursive: true }));

  it('keeps hard links, and gives such a page an address that suits each of its names', onlyOnLinux, () => {
    write('a.html');
    fs.mkdirSync(at('news'));
    fs.linkSync(at('a.html'), at('news/b.html'));
    shell('migrate .');
    assert.equal(fs.statSync(at('a.html')).nlink, 2);
    assert.equal(fs.readFileSync(at('news/b.html'), 'utf8'), migratePage(SOURCE).html);
  });

  it('keeps an ACL', { skip: spawnSync('setfacl', ['--version']).status !== 0 }, () => {
    write('a.html');
    const before = shell('chmod 600 a.html; setfacl -m u:4321:r a.html; getfacl -n a.html').stdout;
    assert.match(before, /user:4321:r--/);
    assert.deepEqual([shell('migrate a.html; getfacl -n a.html').stdout, isMigrated(at('a.html'))], [before, true]);
  });

  it('keeps the owner and the group when a member of the group saves', { skip: process.getuid?.() !== 0 }, () => {
    write('a.html');
    fs.chmodSync(folder, 0o777);
    fs.chownSync(at('a.html'), 1234, 4321);
    fs.chmodSync(at('a.html'), 0o660);
    const groups = process.getgroups();
    process.setgroups([4321]);
    process.seteuid(2345);
    try {
      growFile(at('a.html'), { before: Buffer.from(SOURCE), after: Buffer.from(migratePage(SOURCE).html) });
    } finally {
      process.seteuid(0);
      process.setgroups(groups);
    }
    const { uid, gid, mode } = fs.statSync(at('a.html'));
    assert.deepEqual([uid, gid, mode & 0o777, isMigrated(at('a.html'))], [1234, 4321, 0o660, true]);
  });

  it('leaves a page as it was when there is no room for it to grow', onlyOnLinux, () => {
    const source = SOURCE.padEnd(1000);
    write('a.html', source);
    const { status, stderr } = shell('ulimit -f 2; migrate a.html');
    assert.deepEqual([status, fs.readFileSync(at('a.html'), 'utf8')], [1, source]);
    assert.match(stderr, /a.html: not done/);
  });

  it('does not overwrite an edit that was made meanwhile', () => {
    write('a.html', 'edited');
    assert.throws(
      () => growFile(at('a.html'), { before: Buffer.from('old'), after: Buffer.from('older') }),
      /was changed/,
    );
    assert.equal(fs.readFileSync(at('a.html'), 'utf8'), 'edited');
  });

  it('leaves only whole pages after Ctrl-C', onlyOnLinux, async () => {
    const names = Array.from({ length: 300 }, (_, index) => `${index}.php`);
    for (const name of names) write(name);
    const child = spawn(process.execPath, [CLI, 'migrate', '--write', ...names], { cwd: folder });
    await once(child.stderr, 'data');
    child.kill('SIGINT');
    assert.deepEqual(await once(child, 'exit'), [null, 'SIGINT']);
    assert.deepEqual(fs.readdirSync(folder).sort(), names.toSorted());
    const texts = new Set(names.map((name) => fs.readFileSync(at(name), 'utf8')));
    assert.deepEqual(texts, new Set([migratePage(SOURCE).html, SOURCE]));
  });

  for (const words of ['.', '*/*.html', '*/']) {
    it(`takes names that are not UTF-8, given ${words}`, onlyOnLinux, () => {
      const latin1 = (name) => Buffer.concat([Buffer.from(`${folder}/`), Buffer.from(name, 'latin1')]);
      fs.mkdirSync(latin1('été'));
      fs.writeFileSync(latin1('été/café.html'), SOURCE);
      assert.deepEqual([shell(`migrate ${words}`).status, isMigrated(latin1('été/café.html'))], [0, true]);
    });
  }

  it('expands a pattern that the shell has not', onlyOnLinux, () => {
    const names = ['v/a.php', 'v/b/c.tpl', 'v/d.html', 'v/.e/f.php', '[id].php', 'i.php'];
    for (const name of names) write(name);
    assert.equal(shell(`migrate 'v/**/*.{php,tpl}' '[id].php'`).status, 0);
    assert.deepEqual(
      names.filter((name) => isMigrated(at(name))),
      ['v/a.php', 'v/b/c.tpl', '[id].php'],
    );
    assert.match(shell(`migrate 'v/*.erb'`).stderr, /\*\.erb: not done: does not exist/);
  });

  it('makes the loader as readable as the pages, whatever the umask', onlyOnLinux, () => {
    write('a.html');
    fs.chmodSync(at('a.html'), 0o664);
    shell('umask 077; migrate .');
    assert.deepEqual(
      ['js', 'css'].map((kind) => fs.statSync(at(`deferred-slot.${kind}`)).mode & 0o777),
      [0o664, 0o664],
    );
  });

  it('gives a site with no tags no files', onlyOnLinux, () => {
    write('a.html', page(STORY));
    assert.deepEqual([shell('migrate .').status, fs.readdirSync(folder)], [0, ['a.html']]);
  });
});
