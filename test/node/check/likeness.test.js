import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { likenessGiven } from '../../../src/node/check/visit/likeness.ts';

describe('the likeness of two addresses', () => {
  const isAlike = likenessGiven(['zones = [1234567890, 9876543210, 50000]; size = 300 + "x" + 250, 728 + "x" + 90']);

  it('passes over what the browser has made up', () => {
    for (const [one, other] of [
      ['/ad?cb=83920174455', '/ad?cb=1029384'],
      ['/ad;ord=0.5820193847?', '/ad;ord=0.0918273645?'],
      ['/ad?t=1797724800001', '/ad?t=1797724800002'],
      ['/k3j9xq1/ad.js', '/wpqmzra/ad.js'],
      ['/ad?id=0b1f6c1e-8a0d-4c55-9a41-6f2f3f0c9d11', '/ad?id=7e9d2a34-1111-4abc-8def-00aa11bb22cc'],
    ])
      assert.ok(isAlike(one, other), one);
  });

  it('tells ids, sizes, counters and missing values apart', () => {
    for (const [one, other] of [
      ['/ad?zone=1234567890', '/ad?zone=9876543210'],
      ['/ad?size=300x250', '/ad?size=728x90'],
      ['/ad?tile=1', '/ad?tile=2'],
      ['/ad?zone=50000', '/ad?zone=50001'],
      ['/ad?user=83920174455', '/ad?user=undefined'],
      ['/ad?state=loading', '/ad?state=complete'],
      ['/ad?cb=83920174455', '/ad?cb=83920174455&more'],
    ])
      assert.ok(!isAlike(one, other), one);
  });
});
