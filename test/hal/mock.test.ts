import { after, every, ms, seconds, sleep, spawn, timeOfDay, uptime } from 'tickwork';
import { createMockHal } from 'tickwork/testing';
import { expect, test } from 'vitest';
import { bootMock } from '../support/kernel.ts';

test.for([
  ['tickless', []],
  ['nativeTimer', [10, 20]],
])('during a stall, the %s source runs callbacks at %j', ([source, expected]) => {
  const { hal } = bootMock({ source });
  const times = [];
  every(ms(10), () => times.push(uptime() / 1000));
  hal.stall(ms(25));
  expect(times).toEqual(expected);
});

test('the manual source moves only when it is fed', () => {
  const { hal } = bootMock({ source: 'manual' });
  const times = [];
  after(ms(1), () => times.push(uptime()));
  hal.advance(seconds(1));
  for (let tick = 0; tick < 4; tick++) hal.tick(488);
  expect(times).toEqual([1464]);
});

test('a clock error makes uptime differ from true time', () => {
  const { hal } = bootMock({ clockErrorPpm: 250 });
  hal.advance(seconds(4));
  expect([uptime(), timeOfDay().toISOString()]).toEqual([4_001_000, '2026-01-01T00:00:04.001Z']);
});

test('a program that would keep time from passing is stopped', () => {
  const { hal } = bootMock();
  const again = () => void after(ms(0), again);
  again();
  expect(() => hal.advance(ms(1))).toThrow('runaway');
});

test('a task that advance woke can be awaited', async () => {
  const { hal } = bootMock();
  const woken = new Promise((resolve) => spawn(() => sleep(ms(5)).then(() => resolve(uptime()))));
  await hal.advanceAsync(0);
  hal.advance(ms(8));
  expect(await woken).toBe(ms(8));
});

test.for([
  ['duration', () => createMockHal().advance(-1)],
  ['duration', () => createMockHal().stall('5')],
  ['date', () => createMockHal().setWallClock(5)],
  ['source', () => createMockHal({ source: 'crystal' })],
  ['hz', () => createMockHal({ source: 'pin', hz: 0 })],
  ['clockErrorPpm', () => createMockHal({ clockErrorPpm: NaN })],
])('a bad %s is named', ([argument, call]) => {
  expect(call).toThrow(`invalid ${argument}`);
});
