import { expect, test } from 'vitest';
import { findBoard } from '../../../tools/boards.ts';
import { judgeClockRate } from '../../../tools/selftest/clock-rate.ts';
import type { CheckName, Measurements } from '../../../tools/selftest/measurements.ts';
import { JUDGES, type Verdict } from '../../../tools/selftest/verdicts.ts';

const timers = [30, 10, 20, 10.5].map((earliest, index) => ({
  earliest,
  latest: earliest + 1,
  cancelled: index === 2,
}));
const stepped = {
  asked: 3.6e9,
  stepped: 3.6e9 - 500,
  events: ['forward', 'date', 'back'],
  lateness: 900,
  clockError: -700,
};

function judge<Name extends CheckName>(name: Name, measurement: Measurements[Name], board = 'pico'): string {
  const { status, detail }: Verdict = JUDGES[name](measurement, findBoard(board));
  return `${status}: ${detail}`;
}

test('order allows either of two close deadlines first, and nothing else', () => {
  for (const fired of [
    [1, 3, 0],
    [3, 1, 0],
  ])
    expect(judge('order', { timers, fired })).toMatch(/^ok: 3 timers/);
  expect(judge('order', { timers, fired: [1, 0, 3] })).toBe('FAIL: timer 0 ran before timer 3, which was due first');
  expect(judge('order', { timers, fired: [1, 3, 2, 0] })).toBe('FAIL: timer 2 ran after it was cancelled');
  for (const fired of [
    [1, 3],
    [1, 3, 0, 0],
  ])
    expect(judge('order', { timers, fired })).toBe('FAIL: timer 0 did not run exactly once');
});

test('a delay may be a little late, but not early', () => {
  expect(judge('delays', [0, 2500])).toBe('ok: 2 delays came 0.0 ms to 2.5 ms late');
  expect(judge('delays', [2500, -30])).toBe('FAIL: one of 2 delays came 30 us early');
  expect(judge('delays', [])).toMatch(/^FAIL/);
});

test.for(['delays', 'idle'] as const)(
  '%s: one lost wake-up fails a board, and only steady lateness fails Linux',
  (name) => {
    expect(judge(name, [2000, 119_000, 2000])).toMatch(/^FAIL: .* to 119.0 ms late/);
    expect(judge(name, [2000, 119_000, 2000], 'linux')).toMatch(/^warn/);
    expect(judge(name, [2000, 119_000, 30_000], 'linux')).toMatch(/^FAIL/);
  },
);

test('a period that has lost its fraction fails', () => {
  expect(judge('period', { advance: 1e6, elapsed: 1.002e6 })).toMatch(/^ok/);
  expect(judge('period', { advance: 60 * 16_666, elapsed: 1.002e6 })).toBe('FAIL: 60 periods of 60 Hz make 999960 us');
  expect(judge('period', { advance: 1e6, elapsed: 0.99e6 })).toMatch(/^FAIL: .* came in 990.0 ms/);
});

test('tasks out of turn fail', () => {
  expect(judge('tasks', ['first starts', 'spawned'])).toBe('FAIL: the order was: first starts, spawned');
});

test('setTime must move dates alone and be undone, and only Linux may ignore it', () => {
  expect(judge('setTime', stepped)).toMatch(/^ok/);
  expect(judge('setTime', { ...stepped, events: ['forward', 'delay', 'date', 'back'] })).toMatch(
    /^FAIL: .*cut a delay short/,
  );
  expect(judge('setTime', { ...stepped, lateness: -5000 })).toMatch(/^FAIL: .*cut a delay short/);
  expect(judge('setTime', { ...stepped, events: ['forward', 'back'] })).toMatch(/^FAIL: .*did not follow/);
  expect(judge('setTime', { ...stepped, clockError: -900_000 })).toBe('FAIL: the clock was left -900.0 ms off');
  expect(judge('setTime', { ...stepped, lateness: 119_000 })).toMatch(/^FAIL: .*119.0 ms late/);
  expect(judge('setTime', { ...stepped, stepped: 0 })).toMatch(/^FAIL/);
  expect(judge('setTime', { ...stepped, stepped: 0 }, 'linux')).toMatch(/^skip/);
});

test('the native timer is skipped only where the firmware has none', () => {
  expect(
    judge('nativeTimer', { refusal: 'Error: tickwork: nativeTimerSource needs the hardware timer of a board' }),
  ).toMatch(/^skip/);
  expect(judge('nativeTimer', { refusal: 'Error: out of RAM' })).toBe('FAIL: Error: out of RAM');
});

test('the native timer must make every call inside a busy loop, and each on time', () => {
  const onTime = { idle: [3000, 3000], busy: [3000, 4000], due: 2 };
  expect(judge('nativeTimer', onTime)).toMatch(/^ok: 4 calls/);
  expect(judge('nativeTimer', { ...onTime, busy: [3000] })).toBe('FAIL: 1 of 2 calls interrupted a busy loop');
  expect(judge('nativeTimer', { ...onTime, idle: [53_000, 3000] })).toMatch(/^FAIL: .* 53.0 ms late/);
  expect(judge('nativeTimer', { ...onTime, busy: [3000, -40] })).toMatch(/^FAIL: .* 40 us early/);
});

test("the clock's rate gets a warning only when its error is more than the link's delay explains", () => {
  const rate = (board: number, roundTrip: number): Verdict =>
    judgeClockRate({ board: 0, asked: 0, answered: roundTrip }, { board, asked: 5e6, answered: 5e6 + roundTrip });
  expect(rate(4.9e6, 2000)).toEqual({
    status: 'warn',
    detail: expect.stringMatching(/^2.00 % slower .* give or take 0.04 %/),
  });
  expect(rate(5.1e6, 200_000)).toEqual({
    status: 'ok',
    detail: expect.stringMatching(/^2.00 % faster .* give or take 4.00 %/),
  });
});
