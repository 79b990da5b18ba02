import { hours, ms, sleep, spawn, uptime, withTimeout } from 'tickwork';
import { beforeEach, describe, expect, test } from 'vitest';
import { bootMock } from '../../support/kernel.ts';

let hal, errors, log;
const note = (label) => log.push(`${label}@${uptime() / 1000}`);

beforeEach(() => {
  ({ hal, errors } = bootMock());
  log = [];
});

function spawnLoop(label, millis) {
  return spawn(async () => {
    for (;;) {
      await sleep(ms(millis));
      note(label);
    }
  });
}

test('tasks start once the caller gives way, and each wakes at its own time', async () => {
  const ids = [spawnLoop('a', 20), spawnLoop('b', 30), spawn(() => note('plain'))];
  note('caller');
  await hal.advanceAsync(ms(60));
  expect(log).toEqual(['caller@0', 'plain@0', 'a@20', 'b@30', 'a@40', 'b@60', 'a@60']);
  expect(new Set(ids).size).toBe(3);
});

test('a task that throws is reported under its name, and the others go on', async () => {
  const error = new Error('broken');
  spawn(() => sleep(ms(1)).then(() => Promise.reject(error)), { name: 'faulty' });
  spawnLoop('sound', 5);
  await hal.advanceAsync(ms(5));
  expect([errors, log]).toEqual([[{ error, name: 'faulty' }], ['sound@5']]);
});

test('the tasks of an earlier kernel never run again', async () => {
  spawnLoop('old', 5);
  await hal.advanceAsync(ms(5));
  ({ hal } = bootMock());
  await hal.advanceAsync(ms(50));
  expect(log).toEqual(['old@5']);
});

describe('withTimeout', () => {
  test('gives the result, and lets its timer go', async () => {
    const result = withTimeout(
      hours(1),
      sleep(ms(5)).then(() => 'value'),
    );
    await hal.advanceAsync(hours(2));
    expect([await result, hal.wakeUps]).toEqual(['value', 1]);
  });

  test('passes a rejection on', async () => {
    await expect(withTimeout(ms(5), Promise.reject(new Error('own')))).rejects.toThrow('own');
  });

  test('rejects at the limit, and a later failure of the work is no uncaught error', async () => {
    const work = sleep(ms(50)).then(() => Promise.reject(new Error('late')));
    withTimeout(ms(20), work).catch((error) => note(`${error.name}: ${error.message}`));
    await hal.advanceAsync(ms(100));
    expect([log, errors]).toEqual([['TimeoutError: timed out after 20 ms@20'], []]);
  });
});

test.for([
  ['delay', () => sleep(-1)],
  ['limit', () => withTimeout(NaN, Promise.resolve())],
  ['promise', () => withTimeout(ms(1), 1)],
  ['task', () => spawn(Promise.resolve())],
  ['name', () => spawn(() => 1, { name: 5 })],
])('a bad %s is named', ([argument, call]) => {
  expect(call).toThrow(`invalid ${argument}:`);
});

test('a sleep with no room for its timer is refused', () => {
  bootMock({}, { maxTimers: 1 });
  sleep(ms(1));
  expect(() => sleep(ms(1))).toThrow('maxTimers is 1');
});
