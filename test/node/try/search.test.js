import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { describe, it } from 'node:test';
import fc from 'fast-check';
import { migrateCommand } from '../../../src/node/try/output/migrate-command.ts';
import { findTagsToLeave } from '../../../src/node/try/search.ts';

/** Pages that differ while a guilty tag is deferred. Only the first fault shows, and `blame` says who gets it. */
function judgeOf(tags, mostRounds) {
  const seen = new Set();
  const deferred = (left) => tags.filter(({ name }) => !left.includes(name));
  return {
    seen,
    deferred: (left) => deferred(left).map(({ name }) => name),
    isLate: () => seen.size >= mostRounds / 2,
    async faults(left) {
      const key = left.toSorted().join();
      if (!seen.has(key) && seen.size >= mostRounds) return undefined;
      seen.add(key);
      const guilty = deferred(left).find(({ isGuilty }) => isGuilty);
      if (!guilty) return [];
      const blamed = { itself: guilty.name, nobody: undefined, another: deferred(left).at(-1).name }[guilty.blame];
      return [{ problem: `fault of ${guilty.name}`, blamed }];
    },
  };
}

const someTags = fc
  .array(fc.record({ isGuilty: fc.boolean(), blame: fc.constantFrom('itself', 'nobody', 'another') }), {
    maxLength: 30,
    size: 'max',
  })
  .map((tags) => tags.map((tag, index) => ({ ...tag, name: `tag ${index}` })));
const guiltyIn = (tags) => tags.filter(({ isGuilty }) => isGuilty).map(({ name }) => name);

describe('the search for the tags that have to stay', () => {
  it('leaves the guilty and no others, each for its own fault, whoever is blamed', async () => {
    const property = fc.asyncProperty(someTags, async (tags) => {
      const left = await findTagsToLeave(judgeOf(tags, Infinity));
      const expected = guiltyIn(tags).map((name) => [name, { problem: `fault of ${name}`, isProven: true }]);
      assert.deepEqual(left, new Map(expected));
    });
    await fc.assert(property, { seed: 21 });
  });

  it('ends with pages that are the same when the rounds run out, and claims no more than it has proven', async () => {
    const property = fc.asyncProperty(someTags, async (tags) => {
      const left = await findTagsToLeave(judgeOf(tags, 16));
      assert.ok(guiltyIn(tags).every((name) => left.has(name)));
      assert.ok([...left].every(([name, { isProven }]) => !isProven || guiltyIn(tags).includes(name)));
    });
    await fc.assert(property, { seed: 21 });
  });

  it('takes two rounds for one tag that is rightly blamed', async () => {
    const judge = judgeOf([{ name: 'ad' }, { name: 'kit', isGuilty: true, blame: 'itself' }, { name: 'button' }], 16);
    await findTagsToLeave(judge);
    assert.deepEqual([...judge.seen], ['', 'kit']);
  });

  it('gives no result when no round has passed', async () => {
    assert.equal(await findTagsToLeave(judgeOf([{ name: 'kit', isGuilty: true, blame: 'itself' }], 1)), undefined);
  });
});

describe('the command that `try` prints', () => {
  it('gives a shell the text of a page as it is', () => {
    const text = `document.write('$(echo run)' + "\`echo run\`; \\ *")`;
    const line = migrateCommand(['--leave', text], [{ place: 'my site' }, { place: 'my site' }, { place: '-a.html' }]);
    const words = execFileSync('sh', ['-c', `printf '%s\\n' ${line}`], { encoding: 'utf8' })
      .trim()
      .split('\n');
    assert.deepEqual(words.slice(-6), ['migrate', '--write', '--leave', text, 'my site', './-a.html']);
  });
});
