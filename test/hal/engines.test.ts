import fc from 'fast-check';
import { afterEach, beforeEach, describe, expect, test } from 'vitest';
import { BURST, DELAY, MAX_SLACK, ONCE, SKIP, SLOTS } from '../../firmware/kernel/engine/contract.ts';
import { NEVER } from '../../hal/hal.ts';
import { ENGINES, loadInterruptible } from '../support/interruptible.ts';

let k, engine, machine, hal, errors;

/** A source that the test sets by hand. `wakeAt` moves its clock, and rings whether or not the alarm is due. */
function boot(options = {}) {
  const source = {
    time: 0,
    alarm: NEVER,
    now: () => source.time,
    setAlarm: (time) => void (source.alarm = time),
    start: (onAlarm) => void Object.assign(source, { wakeAt: (time) => ((source.time = time), onAlarm()) }),
    stop: () => undefined,
    defer: () => undefined,
  };
  k.boot((hal = source), { onError: (error) => errors.push(error), ...options });
}

function powerOn(name) {
  ({ library: k, machine } = loadInterruptible(name));
  engine = k.engine;
  errors = [];
  boot();
}

const idle = () => undefined;

afterEach(() => {
  k.shutdown();
  expect([errors, machine.locked]).toEqual([[], []]);
});

describe.for(ENGINES)('the %s engine', (name) => {
  beforeEach(() => powerOn(name));

  test('refuses a timer past its limit, and keeps the others as it grows', () => {
    boot({ maxTimers: 65 });
    const served = [];
    const times = Array.from({ length: 65 }, (_, index) => 1000 - index);
    for (const time of times) engine.start(time, 0, 0, ONCE, () => void served.push(time));
    expect([engine.start(1, 0, 0, ONCE, idle), engine.isAtLimit()]).toEqual([0, true]);
    hal.wakeAt(1000);
    expect([served, hal.alarm]).toEqual([times.toReversed(), NEVER]);
  });

  test('gives no answer to a handle that it did not give', () => {
    const handle = engine.start(5, 5, 0, ONCE, idle);
    const others = [0, -1, -handle, NaN, Infinity, 0.5, handle + 1, handle + SLOTS, handle + 0.5, 2 ** 53, 1e300];
    for (const other of [...others, undefined, null, {}]) {
      const answers = ['stop', 'restart', 'deadlineOf', 'spanOf', 'modeOf'].map((call) => engine[call](other));
      expect(answers, `${other}`).toEqual([false, false, -1, -1, -1]);
    }
    expect(engine.deadlineOf(handle)).toBe(5);
  });

  test('keeps handles stale across a boot, and across a shutdown', () => {
    const first = k.after(5, idle);
    boot();
    const second = k.after(5, idle);
    expect(k.cancel(first)).toBe(false);
    k.shutdown();
    boot();
    const third = k.after(5, idle);
    expect([first, second, third].map(k.cancel)).toEqual([false, false, true]);
  });

  test('changes the span and mode of a timer', () => {
    const calls = [];
    const handle = engine.start(5, 5, 0, ONCE, (missed) => void calls.push([engine.lastDeadline(), missed]));
    engine.setMode(handle, SKIP);
    engine.move(handle, 10, 0, 7.5);
    expect([engine.spanOf(handle), engine.modeOf(handle), engine.timerFrom(handle % SLOTS)]).toEqual([
      7.5,
      SKIP,
      handle,
    ]);
    hal.wakeAt(26);
    expect([calls, engine.deadlineOf(handle)]).toEqual([[[10, 2]], 33]);
  });

  test.for([60, 3, 7, 2048, 32768 / 33])('holds %d Hz within 1 µs after a century', (rate) => {
    const period = 1e6 / rate;
    const handle = engine.start(0, period, 0, SKIP, idle);
    for (let year = 1; year <= 100; year++) hal.wakeAt(Math.floor(year * 31_536_000e6 - period / 2));
    expect(Math.abs(engine.deadlineOf(handle) - Math.round(3_153_600_000 * rate) * period)).toBeLessThanOrEqual(1);
  });

  test('wakes at the latest time that suits every timer', () => {
    const slack = fc.oneof(fc.nat(3000), fc.constantFrom(0, MAX_SLACK));
    const timers = fc.array(fc.tuple(fc.integer({ min: 1, max: 5000 }), slack), { maxLength: 64, size: 'max' });
    const wakesInTime = (entries) => {
      boot();
      const latest = Math.min(NEVER, ...entries.map(([time, slack]) => time + slack));
      for (const [time, slack] of entries) engine.start(time, 0, slack, ONCE, idle);
      expect(hal.alarm).toBe(latest);
      // A pass works it out afresh.
      hal.alarm = -1;
      hal.wakeAt(0);
      expect(hal.alarm).toBe(latest);
    };
    fc.assert(fc.property(timers, wakesInTime), { seed: 2, numRuns: 30 });
  });

  test.for([BURST, SKIP, DELAY])('moves a period of 1 µs past a stall of a year in mode %d', (mode) => {
    let first;
    const handle = engine.start(0, 1, 0, mode, (missed) => {
      first = { missed, next: engine.deadlineOf(handle) };
      engine.stop(handle);
    });
    hal.wakeAt(3.2e13);
    expect(first).toEqual(mode === BURST ? { missed: 1, next: 1 } : { missed: 3.2e13, next: 3.2e13 + 1 });
  });
});

describe('the machine code', () => {
  beforeEach(() => powerOn('arm'));

  test('stays within the stack that Espruino leaves, with 1,750 timers that all have slack', () => {
    for (let time = 1; time <= 1750; time++) expect(engine.start(time, 0, MAX_SLACK, ONCE, idle)).toBeGreaterThan(0);
    hal.alarm = -1;
    hal.wakeAt(0);
    expect(hal.alarm).toBe(MAX_SLACK + 1);
    expect(machine.deepestStack).toBeLessThanOrEqual(512);
  });

  test('holds no more locks after any number of timers and boots than before them', () => {
    const lockCountAfter = (timers) => {
      for (let count = 0; count < timers; count++) k.after(count, idle, { name: 'named' });
      hal.wakeAt(5);
      boot();
      return machine.locked.length;
    };
    expect([4, 8, 12].map(lockCountAfter)).toEqual(Array(3).fill(lockCountAfter(1)));
  });
});
