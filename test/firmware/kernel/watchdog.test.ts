import { cancel, every, ms, seconds, shutdown, startWatchdog, uptime } from 'tickwork';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { bootMock } from '../../support/kernel.ts';

let hal, errors, feeds, enableWatchdog;

beforeEach(() => {
  ({ hal, errors } = bootMock());
  feeds = [];
  enableWatchdog = vi.fn();
  vi.stubGlobal('E', { enableWatchdog, kickWatchdog: () => feeds.push(uptime() / 1000) });
});
afterEach(() => void vi.unstubAllGlobals());

test('the hardware is fed only while every task checks in on time', () => {
  const watchdog = startWatchdog(seconds(1));
  every(ms(100), watchdog.register('sound', ms(150)));
  const failing = every(ms(200), watchdog.register('failing', ms(300)));
  hal.advance(ms(600));
  cancel(failing);
  hal.advance(seconds(5));
  expect(enableWatchdog.mock.calls).toEqual([[1, false]]);
  expect(feeds).toEqual([250, 500, 750]);
  expect(errors.map(({ name }) => name)).toEqual(['failing']);
});

test('a check-in that is late, even between two feeds, does not call off the reset', () => {
  const checkIn = startWatchdog(seconds(1)).register('late', ms(100));
  hal.advance(ms(101));
  every(ms(10), checkIn, { first: ms(0) });
  hal.advance(seconds(5));
  expect([feeds, errors.length]).toEqual([[], 1]);
});

test('bad arguments are named, and leave the hardware off', () => {
  for (const timeout of [5, NaN, seconds(9)]) expect(() => startWatchdog(timeout)).toThrow('invalid timeout');
  expect(enableWatchdog).not.toHaveBeenCalled();
  const watchdog = startWatchdog(seconds(1));
  expect(() => watchdog.register(ms(5))).toThrow('invalid name');
  expect(() => watchdog.register('task')).toThrow('invalid limit');
});

test('with no room for its timer, the hardware stays off', () => {
  bootMock({}, { maxTimers: 1 });
  every(ms(1), () => undefined);
  expect(() => startWatchdog(seconds(1))).toThrow('no room');
  expect(enableWatchdog).not.toHaveBeenCalled();
});

test('a task that is taken off the watchdog need not check in', () => {
  const checkIn = startWatchdog(seconds(1)).register('leaving', ms(300));
  hal.advance(ms(200));
  checkIn.unregister();
  hal.advance(ms(800));
  checkIn();
  expect([feeds, errors]).toEqual([[250, 500, 750, 1000], []]);
});

test('taking a task off does not call off the reset that it has earned', () => {
  const checkIn = startWatchdog(seconds(1)).register('late', ms(100));
  hal.advance(ms(200));
  checkIn.unregister();
  hal.advance(seconds(1));
  shutdown();
  expect([feeds, errors.length, enableWatchdog.mock.calls]).toEqual([[], 1, [[1, false]]]);
});

test('after a shutdown Espruino feeds the hardware, which cannot be turned off', () => {
  startWatchdog(seconds(1));
  shutdown();
  expect(enableWatchdog.mock.calls.at(-1)).toEqual([1, true]);
});
