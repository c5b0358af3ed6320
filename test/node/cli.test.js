import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { describe, it } from 'node:test';

const run = (...words) => spawnSync(process.execPath, ['dist/module/cli.js', ...words], { encoding: 'utf8' });
const usagesIn = ({ stdout }) => stdout.match(/(?<=^Usage: deferred-slot )\w+/gm);

describe('the command', () => {
  it('gives the usage of every command, or of the one that is named', () => {
    assert.deepEqual([usagesIn(run('--help')), usagesIn(run('check', '-h'))], [['try', 'migrate', 'check'], ['check']]);
  });

  it('gives its version', () => {
    assert.equal(run('--version').stdout.trim(), JSON.parse(readFileSync('package.json', 'utf8')).version);
  });

  it('takes options before the name of a command', () => {
    assert.match(run('--diff', 'migrate', 'gone.html').stderr, /^gone.html: not done/);
  });

  it('names the commands when it is given another', () => {
    const { status, stderr } = run('convert');
    assert.equal(status, 2);
    assert.match(stderr, /"convert" is not a command: use migrate or check/);
  });
});
