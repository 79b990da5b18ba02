import { after, every, hours, hz, minutes, ms, seconds, uptime } from 'tickwork';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { loadInterruptible, type Engine } from '../support/interruptible.ts';
import { bootMock } from '../support/kernel.ts';

/** The mock's pin source is the board's, so it can be given the reader in machine code. */
const chosen = vi.hoisted(() => ({ createEdgeReader: undefined }));

vi.mock('../../hal/edge-reader.ts', async (original) => {
  const reference = await original<typeof chosen>();
  return { createEdgeReader: (...parts) => (chosen.createEdgeReader ?? reference.createEdgeReader)(...parts) };
});

const RATES = [32_768, 2048, 1024, 60, 50, 1];
const CASES = RATES.flatMap((rate) => [0, 50, 100_000, -100_000].map((ppm) => ({ rate, ppm })));

export function describePinSource(engine: Engine): void {
  describe(`on the ${engine} engine,`, () => {
    beforeEach(() => {
      chosen.createEdgeReader = engine === 'arm' ? loadInterruptible(engine).library.createEdgeReader : undefined;
    });
    describe.for(CASES)('a pin source of $rate Hz, on a board that is $ppm ppm off,', testCase);
    testEarlyEdges();
  });
}

function testCase({ rate, ppm }) {
  const period = 1e6 / rate;
  // Between the edges of a slow signal uptime is interpolated, and their phase at boot is unknown.
  const bound = (rate < 1000 ? 2 : 1) * period + 1;

  function bootOnPin() {
    const reports = [];
    const { hal } = bootMock({
      source: 'pin',
      hz: rate,
      clockErrorPpm: ppm,
      onHealth: (health) => reports.push(health),
    });
    let trueTime = 0;
    const advance = (duration) => {
      hal.advance(duration);
      trueTime += duration;
    };
    return { hal, reports, advance, error: () => uptime() - trueTime };
  }

  test('stays with the signal for a day, with a timer running', () => {
    const { advance, error, reports, hal } = bootOnPin();
    let calls = 0;
    every(seconds(10), () => void calls++);
    for (let turn = 0; turn < 1000; turn++) {
      advance(ms(86_407));
      expect(Math.abs(error())).toBeLessThanOrEqual(bound);
    }
    expect([calls, reports, hal.health()]).toEqual([8640, [], 'ok']);
  });

  test('keeps time while nothing reads it, and through a stall', () => {
    const { advance, error, hal } = bootOnPin();
    advance(hours(1));
    expect(Math.abs(error())).toBeLessThanOrEqual(period + 1);
    hal.stall(seconds(100));
    expect(Math.abs(error() - seconds(100))).toBeLessThanOrEqual(period + 1);
  });

  test('wakes for timers and not for edges, and is never early', () => {
    const { advance, hal } = bootOnPin();
    const lateness = [];
    every(minutes(1), () => lateness.push(uptime() - minutes(lateness.length + 1)));
    advance(minutes(60.5));
    expect(lateness).toHaveLength(60);
    expect(Math.min(...lateness)).toBeGreaterThanOrEqual(0);
    expect(Math.max(...lateness)).toBeLessThanOrEqual(period + 1);
    expect(hal.wakeUps).toBeLessThan(4 * 60);
  });

  test('reports a lost signal, goes on at the rate it learned, and takes the signal back without a step', async () => {
    const { advance, error, hal, reports } = bootOnPin();
    every(hz(2), () => undefined);
    advance(minutes(30));
    const errorAtLoss = error();
    hal.signal.stop();
    advance(minutes(1));
    await hal.advanceAsync(0);
    expect([reports, hal.health()]).toEqual([['signal lost'], 'signal lost']);
    expect(Math.abs(error() - errorAtLoss)).toBeLessThan(period + ms(1));

    hal.signal.resume();
    for (let turn = 0; turn < 500; turn++) {
      const before = error();
      advance(ms(10));
      expect(Math.abs(error() - before)).toBeLessThanOrEqual(Math.min(period + 20, ms(10)));
    }
    await hal.advanceAsync(0);
    expect(reports).toEqual(['signal lost', 'ok']);
  });

  test('serves a timer when there never was a signal', () => {
    const { hal, advance } = bootOnPin();
    hal.signal.stop();
    const fired = [];
    after(seconds(10), () => fired.push(uptime()));
    advance(seconds(12));
    expect([fired.length, hal.health()]).toEqual([1, 'signal lost']);
    expect(fired[0] - seconds(10)).toBeGreaterThanOrEqual(0);
  });

  test('bridges a gap in the edges', () => {
    const { hal, advance, error } = bootOnPin();
    every(hz(2), () => undefined);
    advance(minutes(30));
    hal.signal.dropEdges(10 * rate);
    advance(minutes(1));
    expect(Math.abs(error())).toBeLessThan(2 * period + ms(1));
    expect(hal.health()).toBe('ok');
  });
}

function testEarlyEdges() {
  test('edges that were counted just before the board clock started do not spoil its rate', () => {
    const { hal } = bootMock({ source: 'pin' });
    for (let edge = 0; edge < 100; edge++) hal.signal.glitch();
    hal.advance(ms(1));
    uptime();
    hal.advance(ms(200));
    const before = uptime();
    hal.advance(seconds(1));
    expect(Math.abs(uptime() - before - seconds(1))).toBeLessThan(31);
  });
}
