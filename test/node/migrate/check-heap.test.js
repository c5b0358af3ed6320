import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { describe, it } from 'node:test';

const MODULE = new URL('../../../src/node/migrate/source/check-heap.ts', import.meta.url);

// Nothing is allocated between letting go and the second check, so V8 has no cause to collect by itself.
const FILL_THEN_LET_GO = `
  import { checkHeap } from '${MODULE}';
  function hasRoom() {
    try {
      checkHeap();
      return true;
    } catch {
      return false;
    }
  }
  const held = [];
  while (hasRoom()) held.push(new Array(250_000).fill(0));
  const count = held.length;
  held.length = 0;
  console.log(JSON.stringify({ hadRoomAtFirst: count > 0, hasRoomAgain: hasRoom() }));
`;

describe('the heap check', () => {
  it('refuses a full heap, but not one that is full of garbage', () => {
    const { stdout, stderr } = spawnSync(
      process.execPath,
      ['--max-old-space-size=200', '--import', 'tsx', '--input-type=module', '--eval', FILL_THEN_LET_GO],
      { encoding: 'utf8' },
    );
    assert.equal(stdout, '{"hadRoomAtFirst":true,"hasRoomAgain":true}\n', stderr);
  });
});
