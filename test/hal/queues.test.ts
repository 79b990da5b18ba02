import fc from 'fast-check';
import { beforeEach, describe, expect, test } from 'vitest';
import * as portable from '../../firmware/kernel/queue.ts';
import * as counterCode from '../../hal/espruino/native/edge-counter.generated.ts';
import * as queueCode from '../../hal/espruino/native/queue.generated.ts';
import * as native from '../../hal/espruino/native/queue.ts';
import { NEVER } from '../../hal/hal.ts';
import { BURST, DELAY, MAX_SLACK, ONCE, SKIP, SLOTS } from '../../hal/queue-format.ts';
import { installThumbMachine } from '../support/thumb-machine.ts';

const machine = installThumbMachine();

describe.for([
  { name: 'portable', queue: portable },
  { name: 'native', queue: native },
])('the $name queue', ({ queue }) => {
  beforeEach(() => {
    queue.clear();
    queue.resize(64);
  });

  test('refuses a timer past its capacity, and keeps the others when it grows', () => {
    const handles = Array.from({ length: 64 }, (_, index) => queue.insert(1000 - index, 0, 0, ONCE));
    expect(queue.insert(1, 0, 0, ONCE)).toBe(0);
    expect(queue.resize(65)).toBe(true);
    handles.push(queue.insert(1, 0, 0, ONCE));
    expect(handles.map(() => queue.take(1000))).toEqual(handles.toReversed());
    expect(queue.take(NEVER)).toBe(0);
  });

  test('gives no answer to a handle that it did not give', () => {
    const handle = queue.insert(5, 5, 0, ONCE);
    for (const other of [
      0,
      -1,
      -handle,
      NaN,
      Infinity,
      0.5,
      handle + 1,
      handle + SLOTS,
      handle + 0.5,
      2 ** 53,
      1e300,
    ]) {
      expect(
        [queue.remove(other), queue.deadlineOf(other), queue.spanOf(other), queue.modeOf(other)],
        `${other}`,
      ).toEqual([0, -1, -1, -1]);
    }
    expect(queue.deadlineOf(handle)).toBe(5);
  });

  test('keeps handles stale across a clear', () => {
    const handle = queue.insert(5, 5, 0, ONCE);
    queue.clear();
    queue.resize(1);
    queue.insert(5, 5, 0, ONCE);
    expect(queue.remove(handle)).toBe(0);
  });

  test('changes the span and mode of a timer', () => {
    const handle = queue.insert(5, 5, 0, ONCE);
    queue.reshape(handle, 7.5, SKIP);
    queue.move(handle, 10);
    expect([queue.spanOf(handle), queue.modeOf(handle), queue.handleAt(handle % SLOTS)]).toEqual([7.5, SKIP, handle]);
    expect([queue.take(26), queue.lastDeadline(), queue.lastMissed(), queue.deadlineOf(handle)]).toEqual([
      -handle,
      10,
      2,
      33,
    ]);
  });

  test.for([60, 3, 7, 2048, 32768 / 33])('holds %d Hz within 1 µs after a century', (rate) => {
    const period = 1e6 / rate;
    const handle = queue.insert(0, period, 0, SKIP);
    for (let year = 1; year <= 100; year++) queue.take(year * 31_536_000e6 - period / 2);
    expect(Math.abs(queue.deadlineOf(handle) - Math.round(3_153_600_000 * rate) * period)).toBeLessThanOrEqual(1);
  });

  test('wakes at the latest time that suits every timer', () => {
    const timers = fc.array(fc.tuple(fc.nat(5000), fc.oneof(fc.nat(3000), fc.constantFrom(0, MAX_SLACK))), {
      maxLength: 64,
    });
    const wakesInTime = (entries) => {
      queue.clear();
      queue.resize(64);
      for (const [time, slack] of entries) queue.insert(time, 0, slack, ONCE);
      expect(queue.nextWake()).toBe(Math.min(NEVER, ...entries.map(([time, slack]) => time + slack)));
    };
    fc.assert(fc.property(timers, wakesInTime), { seed: 2, numRuns: 60, size: 'max' });
  });

  test.for([BURST, SKIP, DELAY])('moves a period of 1 µs past a stall of a year in mode %d', (mode) => {
    const handle = queue.insert(0, 1, 0, mode);
    queue.take(3.2e13);
    expect(queue.deadlineOf(handle)).toBe(mode === BURST ? 1 : 3.2e13 + 1);
  });
});

test('the native queue at its largest stays within the stack that Espruino leaves', () => {
  native.clear();
  expect(native.resize(1800)).toBe(false);
  expect(native.resize(1750)).toBe(true);
  for (let index = 0; index < 1750; index++) native.insert(index, 0, MAX_SLACK, ONCE);
  expect(native.nextWake()).toBe(MAX_SLACK);
});

test('the native queue holds a lock on its present image only', () => {
  native.clear();
  for (const capacity of [4, 8, 12]) native.resize(capacity);
  expect([...machine.locked].map(({ bytes }) => bytes.length)).toEqual([queueCode.SIZE + 12 * native.TIMER_BYTES]);
});

test('the edge counter counts rising edges, and carries into its upper word', () => {
  const image = machine.E.toFlatString(atob(counterCode.BYTES));
  const words = new Uint32Array(image.bytes.buffer, counterCode.SIZE - 8, 2);
  const onEdge = machine.E.nativeCall(counterCode.onEdge, 'void(bool)', image);
  words[0] = 0xfffffffe;
  for (const level of [true, false, true, false, true]) onEdge(level);
  expect([...words]).toEqual([1, 1]);
});
