import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createEdgeReader } from '../../hal/edge-reader.ts';
import { loadInterruptible } from '../support/interruptible.ts';

const COMPARED = -1;

const reads = fc.record({
  hz: fc.constantFrom(32_768, 2048, 60, 1, 0.1),
  anchor: fc.constantFrom(0, 2 ** 32 - 5e4, 3.2e13),
  rate: fc.integer({ min: 850_000, max: 1_150_000 }).map((ppm) => ppm / 1e6),
  leeway: fc.constantFrom(-Infinity, 0, 2000, 2000),
  elapsed: fc.oneof(fc.nat(1e5), fc.nat(2e9)),
  /** How far the edges are from where the board's clock expects them, in µs. */
  skew: fc.integer({ min: -1500, max: 3000 }),
});

function readWith(create, { hz, anchor, rate, leeway, elapsed, skew }): number {
  const period = 1e6 / hz;
  const edges = Math.floor(anchor / period);
  const fresh = Math.max(0, Math.floor((elapsed * rate + skew) / period));
  const reader = create(
    () => anchor + elapsed,
    () => edges + fresh,
    () => COMPARED,
  );
  const [lowest, highest] = [-period / 4, period * 0.75];
  reader.reset();
  reader.follow({ anchor, anchorBoard: anchor, rate, edges, edgeTime: anchor, period, lowest, highest, leeway });
  return reader.now();
}

test('the reader in machine code agrees with the reference to 1 µs, and leaves the same reads to a comparison', () => {
  const { library, machine } = loadInterruptible('arm');
  const outcomes = new Set<boolean>();
  const agrees = (read) => {
    const [expected, actual] = [createEdgeReader, library.createEdgeReader].map((create) => readWith(create, read));
    outcomes.add(expected === COMPARED);
    expect(actual === COMPARED).toBe(expected === COMPARED);
    expect(Math.abs(actual - expected)).toBeLessThanOrEqual(1);
  };
  fc.assert(fc.property(reads, agrees), { seed: 3, numRuns: 300 });
  expect([outcomes.size, machine.locked]).toEqual([2, []]);
});
