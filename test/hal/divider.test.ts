import fc from 'fast-check';
import { createDivider } from 'tickwork/hal';
import { expect, test } from 'vitest';

test('a tick of 2048 Hz is 488 + 9/32 µs', () => {
  const divider = createDivider(2048);
  expect(divider).toMatchObject({ whole: 488, numerator: 9, denominator: 32 });
  const ticks = Array.from({ length: 32 }, () => divider.advance());
  expect(new Set(ticks)).toEqual(new Set([488, 489]));
  expect(ticks.reduce((sum, tick) => sum + tick)).toBe(15_625);
});

test.for([50, 60, 1024, 2048, 32_768])('a day of ticks at %d Hz is exactly 86,400 s', (rate) => {
  expect(createDivider(rate).advance(rate * 86_400)).toBe(86_400e6);
});

test('the total is less than 1 µs from the truth, in any batches and with any trim', () => {
  const millihertz = fc.oneof(
    fc.constantFrom(50e3, 60e3, 1024e3, 2048e3, 32_768e3),
    fc.integer({ min: 1000, max: 1e9 }),
  );
  const trims = fc.oneof(fc.constant(0), fc.integer({ min: -5e8, max: 5e8 }));
  const batches = fc.array(fc.oneof(fc.nat(3), fc.nat(1e8)), { maxLength: 30 });
  const keepsTime = (rate, trim, counts) => {
    const divider = createDivider(rate / 1000, trim);
    let [ticks, total] = [0n, 0];
    for (const count of counts) {
      total += divider.advance(count);
      ticks += BigInt(count);
      expect(BigInt(total)).toBe((ticks * BigInt(1e9 + trim)) / BigInt(rate));
    }
  };
  fc.assert(fc.property(millihertz, trims, batches, keepsTime), { seed: 3, numRuns: 500 });
});

test.for([0, -1, NaN, '60', 1e6 + 1, 1 / 3])('a rate of %s is refused', (rate) => {
  expect(() => createDivider(rate)).toThrow(/invalid hz/);
});

test('a bad trim or count is refused, and changes nothing', () => {
  expect(() => createDivider(60, 0.5)).toThrow(/invalid trimPpb/);
  const divider = createDivider(60);
  for (const count of [-1, 0.5, NaN]) expect(() => divider.advance(count)).toThrow(/invalid ticks/);
  expect(divider.advance(3)).toBe(50_000);
});
