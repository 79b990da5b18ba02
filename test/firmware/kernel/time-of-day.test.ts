import { after, at, cancel, hours, ms, remaining, restart, seconds, timeOfDay, uptime } from 'tickwork';
import { setTrim } from 'tickwork/hal';
import { beforeEach, expect, test } from 'vitest';
import { bootMock } from '../../support/kernel.ts';

const NOON = Date.parse('2027-03-01T12:00:00Z');
const date = (secondsAfterNoon) => new Date(NOON + secondsAfterNoon * 1000);

let hal, log;
const note = (label) => () => void log.push(`${label}@${uptime() / 1e6}`);

beforeEach(() => {
  ({ hal } = bootMock({ wallClock: date(0) }));
  log = [];
});

test('a timer fires at its date, and one in the past at once', () => {
  at(date(90), note('future'));
  at(date(-90), note('past'));
  hal.advance(hours(1));
  expect([log, timeOfDay()]).toEqual([['past@0', 'future@90'], date(3600)]);
});

test.for([
  [30, ['date@30', 'interval@45']],
  [-30, ['interval@45', 'date@90']],
])('a step of %d s moves time-of-day timers and nothing else', ([step, expected]) => {
  at(date(60), note('date'));
  after(seconds(45), note('interval'));
  hal.setWallClock(date(step));
  expect(uptime()).toBe(0);
  hal.advance(hours(1));
  expect(log).toEqual(expected);
});

test('timers that were stepped over fire once, in the order of their dates', () => {
  at(date(20), note('second'));
  at(date(10), note('first'));
  hal.setWallClock(date(100));
  hal.advance(ms(1));
  hal.setWallClock(date(0));
  hal.advance(hours(1));
  expect(log).toEqual(['first@0', 'second@0']);
});

test('a date centuries ahead waits until the clock is set near it', () => {
  at(new Date('2400-01-01T00:00:01Z'), note('far'));
  hal.advance(seconds(1));
  hal.setWallClock(new Date('2400-01-01T00:00:00Z'));
  hal.advance(seconds(0.99));
  expect(log).toEqual([]);
  hal.advance(seconds(0.02));
  expect(log).toHaveLength(1);
});

test('it can be read and cancelled, but has no delay to restart', () => {
  const timer = at(date(5), note('a'));
  expect([restart(timer), remaining(timer), cancel(timer)]).toEqual([false, seconds(5), true]);
});

test.for([new Date(NaN), NOON, '2027-03-01', undefined])('a date of %s is refused', (value) => {
  expect(() => at(value, note('a'))).toThrow('invalid date');
});

test.for([100, -100])(
  "under a trim of %d ppm, a chain that takes each minute from the platform's clock fires once a minute",
  (ppm) => {
    const { hal } = bootMock();
    let calls = 0;
    const link = () =>
      at(new Date((Math.floor(hal.wallClock() / 6e7) + 1) * 6e4), () => (calls++, hal.stall(500), link()));
    setTrim(ppm);
    link();
    hal.advance(3630e6);
    expect(calls).toBe(60);
  },
);
