import assert from 'node:assert/strict';
import { it } from 'node:test';
import fc from 'fast-check';
import { sizerFor } from '../../src/browser/writers/frame-size.ts';

/** The frame's height in the end. As in a browser, the content is measured again only when it or the frame has changed. */
function follow(contentHeightAt) {
  const frame = { height: '0' };
  const resize = sizerFor(frame);
  let last;
  for (let step = 0; step < 100; step++) {
    const frameHeight = Number(frame.height);
    const measures = { width: 100, frameHeight, height: contentHeightAt(step, frameHeight) };
    if (JSON.stringify(measures) !== last) resize(measures);
    last = JSON.stringify(measures);
  }
  return Number(frame.height);
}

it('a frame ends as tall as content that grows by itself, in whatever steps', () => {
  const steps = fc.array(fc.oneof(fc.integer({ min: 0, max: 4 }), fc.constant(20)), { maxLength: 20 });
  const property = fc.property(steps, (growths) => {
    const heightAt = (step) => growths.slice(0, step).reduce((sum, growth) => sum + growth, 100);
    assert.equal(follow(heightAt), heightAt(Infinity));
  });
  fc.assert(property, { seed: 20_261_224, numRuns: 500 });
});

for (const factor of [1, 2, 10]) {
  it(`a frame stops growing for content of ${factor}00vh and a margin`, () =>
    assert.ok(follow((_, frameHeight) => factor * frameHeight + 20) <= 20));
}
