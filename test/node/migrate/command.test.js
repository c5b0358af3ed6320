import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import {
  chmodSync,
  existsSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { afterEach, beforeEach, describe, it } from 'node:test';
import { applyPatch } from 'diff';
import iconv from 'iconv-lite';

const CLI = resolve('dist/module/cli.js');
const page = (text, tag = (html) => html, head = '', foot = '') =>
  `<!doctype html>\r\n<html><head><title>${text}</title>${head}</head>\r\n<body><p>${text}</p>\r\n${tag(`<SCRIPT SRC=//ads.example.net/a.js TITLE="${text}"></SCRIPT>`)}\r\n${foot}</body></html>`;
const migrated = (text) =>
  page(
    text,
    (html) => `<deferred-slot layout="contents"><template><xmp>${html}</xmp></template></deferred-slot>`,
    '<link rel="stylesheet" href="/deferred-slot.css">',
    '<script src="/deferred-slot.js" async></script>',
  );

describe('deferred-slot migrate', () => {
  let folder;
  const at = (name) => join(folder, name);
  function run(...words) {
    const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, ...words], { cwd: folder });
    return { status, stdout, stderr: stderr.toString() };
  }
  beforeEach(() => {
    folder = mkdtempSync(join(tmpdir(), 'migrate-'));
    writeFileSync(at('a.html'), page('café'));
  });
  afterEach(() => rmSync(folder, { recursive: true }));

  it('prints one page and a summary, and leaves the file', () => {
    const { status, stdout, stderr } = run('migrate', 'a.html');
    assert.deepEqual(
      [status, stdout.toString(), readFileSync(at('a.html'), 'utf8')],
      [0, migrated('café'), page('café')],
    );
    assert.deepEqual(stderr.split('\n'), [
      'a.html:4: wrapped //ads.example.net/a.js layout="contents"',
      'a.html: 1 wrapped, 0 left',
      'The slots need two files:',
      `  copy ${resolve('dist/deferred-slot.js')} to where the site serves /deferred-slot.js`,
      `  copy ${resolve('dist/deferred-slot.css')} to where the site serves /deferred-slot.css`,
      '',
    ]);
  });

  it('reads code whose Shift_JIS text has the byte of a backslash', () => {
    const source =
      '<script>title = "表"; ad_width = 300; ad_height = 250</script><script src=//a.example.net/a.js></script>';
    writeFileSync(at('a.html'), iconv.encode(source, 'shift_jis'));
    assert.match(run('migrate', 'a.html').stderr, /wrapped .* size="300x250"/);
  });

  for (const [encoding, text, addBOM] of [
    ['utf8', '表 é', true],
    ['utf16le', '表 é', true],
    ['utf16be', '表 é', true],
    ['utf16le', '表', false],
    ['windows-1252', 'café €'],
    ['shift_jis', '表示ソ'],
  ]) {
    it(`keeps the bytes of ${encoding}${addBOM ? ' with a byte-order mark' : ''}`, () => {
      writeFileSync(at('a.html'), iconv.encode(page(text), encoding, { addBOM }));
      assert.deepEqual(run('migrate', 'a.html').stdout, iconv.encode(migrated(text), encoding, { addBOM }));
    });
  }

  it('shows a diff that applies', () => {
    assert.equal(applyPatch(page('café'), run('migrate', '--diff', 'a.html').stdout.toString()), migrated('café'));
  });

  it('writes through a link, keeps the mode, leaves no draft, and then changes nothing', () => {
    chmodSync(at('a.html'), 0o640);
    symlinkSync('a.html', at('link.html'));
    assert.equal(run('migrate', '--write', 'link.html').stdout.length, 0);
    const saved = statSync(at('a.html'));
    assert.deepEqual(
      [readFileSync(at('a.html'), 'utf8'), saved.mode & 0o777, lstatSync(at('link.html')).isSymbolicLink()],
      [migrated('café'), 0o640, true],
    );
    assert.deepEqual(readdirSync(folder), ['a.html', 'link.html']);
    run('migrate', '--write', 'a.html');
    assert.equal(statSync(at('a.html')).mtimeMs, saved.mtimeMs);
  });

  it('gives one line for each file that it cannot do, and does the others', () => {
    writeFileSync(at('logo.png'), Buffer.from('89504e470d0a1a0a0000000d', 'hex'));
    writeFileSync(at('huge.html'), '');
    truncateSync(at('huge.html'), 50_000_001);
    mkdirSync(at('empty'));
    const { status, stderr } = run('migrate', '--write', 'logo.png', 'gone.html', 'huge.html', 'empty', 'a.html');
    assert.deepEqual([status, readFileSync(at('a.html'), 'utf8')], [1, migrated('café')]);
    assert.match(
      stderr,
      /^logo.png: .*binary.*\ngone.html: .*does not exist\nhuge.html: .*50 MB\nempty: .*folder.*\na.html:4/,
    );
  });

  it('refuses a page that would exhaust the heap, and does a large one after it', () => {
    writeFileSync(at('dense.html'), page('x') + '<script>a = 1</script>'.repeat(5e4));
    writeFileSync(at('large.html'), page('x') + '<div></div>'.repeat(2e4));
    const { status, stderr } = spawnSync(
      process.execPath,
      ['--max-old-space-size=120', CLI, 'migrate', '--write', 'dense.html', 'large.html'],
      { cwd: folder, encoding: 'utf8' },
    );
    assert.equal(status, 1);
    assert.match(
      stderr,
      /^dense.html: not done: .*--max-old-space-size.*\n(1 of 2 files done\n)?large.html:4: wrapped/,
    );
  });

  it('takes hosts as people paste them', () => {
    assert.match(
      run('migrate', '--exclude', 'x.example, https://ADS.example.net/a.js', 'a.html').stderr,
      /left .*: excluded/,
    );
  });

  it('ends with the hosts that can still freeze a page, and wraps one by the flag that it names', () => {
    const head = '<script src=//kit.example.org/a.js></script><script src=//cdn.optimizely.com/1.js></script>';
    writeFileSync(at('a.html'), page('x', undefined, head));
    assert.match(
      run('migrate', 'a.html').stderr,
      /still freeze a page:\n +kit.example.org +--trust kit.example.org\n +cdn.optimizely.com +stays: .*experiment.*\n$/,
    );
    assert.match(
      run('migrate', '--trust', 'kit.example.org', 'a.html').stdout.toString(),
      /data-deferred-slot><xmp><script src=..kit/,
    );
  });

  describe('on a folder', () => {
    const read = (name) => readFileSync(at(name), 'utf8');
    function write(...names) {
      for (const name of names) {
        mkdirSync(dirname(at(name)), { recursive: true });
        writeFileSync(at(name), page('café'));
      }
    }

    it('migrates its pages, puts the two files where they point, and ends with totals', () => {
      write('site/index.html', 'site/news/old.HTM');
      const { status, stderr } = run('migrate', '--write', 'site');
      assert.equal(status, 0);
      assert.equal(read('site/index.html'), migrated('café').replaceAll('"/deferred', '"./deferred'));
      assert.equal(read('site/news/old.HTM'), migrated('café').replaceAll('"/deferred', '"../deferred'));
      assert.equal(read('site/deferred-slot.css'), readFileSync('dist/deferred-slot.css', 'utf8'));
      assert.ok(readFileSync('dist/deferred-slot.js', 'utf8').startsWith(read('site/deferred-slot.js')));
      assert.match(stderr, /\nTotal: 2 files, 2 changed, 0 not done; 2 wrapped, 0 left\n$/);
      assert.equal(
        run('migrate', '--write', 'site').stderr,
        'Total: 2 files, 0 changed, 0 not done; 0 wrapped, 0 left\n',
      );
    });

    it('passes over packages, hidden folders, templates and links that lead out', () => {
      const others = ['site/node_modules/a.html', 'site/.git/a.html', 'site/a.php', 'outside/a.html'];
      write('site/index.html', ...others);
      symlinkSync('../outside', at('site/folder'));
      symlinkSync('../outside/a.html', at('site/link.html'));
      symlinkSync('.', at('site/loop'));
      const { stderr } = run('migrate', '--write', 'site');
      assert.deepEqual(
        others.filter((name) => read(name) !== page('café')),
        [],
      );
      assert.match(
        stderr,
        /^site.folder: not followed.*\nsite.link.html: not followed.*\nsite: passed over 1 template[^]*Total: 1 file,/,
      );
    });

    it('keeps what it replaces, and writes through no link', () => {
      write('site/index.html', 'site/deferred-slot.css');
      symlinkSync('../a.html', at('site/deferred-slot.js'));
      run('migrate', '--write', 'site');
      assert.deepEqual([read('site/deferred-slot.css.old'), read('a.html')], [page('café'), page('café')]);
      assert.equal(read('site/deferred-slot.js'), readFileSync('dist/deferred-slot.js', 'utf8'));
    });

    it('changes no page when the loader cannot be put in place', () => {
      mkdirSync(at('deferred-slot.js'));
      assert.deepEqual([run('migrate', '--write', '.').status, read('a.html')], [1, page('café')]);
    });

    it('copies nothing with --diff or --loader', () => {
      assert.match(run('migrate', '--diff', '.').stderr, /1 to change/);
      assert.match(run('migrate', '--write', '--loader', '/js/ds.js', '.').stderr, /serves \/js\/ds\.js/);
      assert.equal(existsSync(at('deferred-slot.js')), false);
    });

    it('shows progress on a long run', () => {
      for (let index = 0; index < 250; index++) writeFileSync(at(`${index}.html`), '<p>a</p>');
      assert.match(run('migrate', '--diff', '.').stderr, /^200 of 251 files done$/m);
    });
  });

  it('names a mistake in the command', () => {
    for (const [words, message] of [
      [[], /name a command/],
      [['migrate'], /one file/],
      [['migrate', '.'], /folder needs --diff or --write/],
      [['migrate', 'a', 'b'], /--diff or --write/],
      [['migrate', '--wirte', 'a'], /--wirte/],
      [['migrate', '--include', '<x>', 'a'], /not a host/],
    ]) {
      const { status, stderr } = run(...words);
      assert.equal(status, 2);
      assert.match(stderr, message);
    }
  });
});
