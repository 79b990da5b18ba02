import { manualSource, NEVER } from 'tickwork/hal';
import { createMockHal } from 'tickwork/testing';
import { beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { FakeEspruino } from '../support/fake-espruino.ts';
import { ENGINES } from '../support/interruptible.ts';

const DATE = Date.parse('2031-05-05T00:00:00Z') * 1000;

/** Each gives a source, the function that lets time pass for it, and by how many µs it may be late. */
const SOURCES = {
  ...Object.fromEntries(
    ['tickless', 'manual', 'pin', 'nativeTimer'].map((source) => [`mock ${source}`, () => onMock(source)]),
  ),
  ...Object.fromEntries(
    ENGINES.flatMap((engine) => [
      [`${engine} tickless`, () => onEspruino(engine, (library) => library.ticklessSource(), 300)],
      [`${engine} manual`, () => onEspruino(engine, (library) => library.manualSource(), 0)],
      [`${engine} pin`, () => onEspruino(engine, (library) => library.pinSource({ pin: 2, hz: 512 }), 4500)],
      [`${engine} nativeTimer`, () => onEspruino(engine, (library) => library.nativeTimerSource(), 300)],
    ]),
  ),
  'manual, away from a board': () => {
    vi.useFakeTimers();
    onTestFinished(() => void vi.useRealTimers());
    return fed(manualSource(), (micros) => vi.advanceTimersByTimeAsync(micros / 1000 + 10), 0);
  },
};

/** A manual source needs its ticks as well. */
function fed(hal, idle, margin) {
  return { hal, margin, pass: async (micros) => void (hal.tick?.(micros), await idle(micros)) };
}

function onMock(source) {
  const hal = createMockHal({ source });
  return fed(hal, hal.advanceAsync, source === 'pin' ? 31 : 0);
}

function onEspruino(engine, create, margin) {
  const board = new FakeEspruino(engine);
  board.startWave(512);
  const idle = (micros) => {
    // Hours of edges would take minutes, so a pin source has to bridge them.
    if (micros > 1e9) board.dropEdges(Math.floor((micros * 512) / 1e6));
    return board.idle(micros);
  };
  return fed(create(board.library), idle, margin);
}

describe.for(Object.keys(SOURCES))('the %s source', (name) => {
  let hal, pass, margin, alarms, wallClocks;

  /** Asks as the kernel does, which is again after each call that comes early. */
  let wanted;
  const ask = (time) => hal.setAlarm((wanted = time));

  function start() {
    [alarms, wallClocks, wanted] = [[], [], NEVER];
    const onAlarm = () => {
      const time = hal.now();
      if (time >= wanted) alarms.push(time);
      ask(time >= wanted ? NEVER : wanted);
    };
    hal.start(onAlarm, (time) => wallClocks.push(time));
  }

  function expectNear(actual, expected) {
    expect(Math.abs(actual - expected)).toBeLessThanOrEqual(margin);
  }

  beforeEach(() => {
    ({ hal, pass, margin } = SOURCES[name]());
    start();
  });

  test('starts at zero, with the wall clock reported and no alarm', async () => {
    expectNear(hal.now(), 0);
    expect(wallClocks).toEqual([expect.toSatisfy((time) => time > 1.7e15)]);
    await pass(1e6);
    expect(alarms).toEqual([]);
  });

  test('keeps time, and never goes back', async () => {
    let last = 0;
    for (let turn = 0; turn < 300; turn++) {
      await pass(333);
      expect(hal.now()).toBeGreaterThanOrEqual(last);
      last = hal.now();
    }
    await pass(1e6);
    expectNear(hal.now() - last, 1e6);
  });

  test('gives one call at the time of the last request', async () => {
    for (const time of [10_000, 90_000, 50_000]) ask(time);
    for (let turn = 0; turn < 20; turn++) await pass(10_000);
    expect(alarms).toHaveLength(1);
    expectNear(alarms[0], 50_000);
  });

  test('gives none after NEVER', async () => {
    ask(10_000);
    hal.setAlarm(NEVER);
    await pass(100_000);
    expect(alarms).toEqual([]);
  });

  test('serves a time that has passed, but not from inside the request', async () => {
    await pass(5000);
    ask(1);
    expect(alarms).toEqual([]);
    await pass(margin * 2);
    expect(alarms).toHaveLength(1);
  });

  test('serves an alarm that is hours away', async () => {
    ask(2 ** 33);
    await pass(2 ** 33 - 10_000);
    expect(alarms).toEqual([]);
    await pass(20_000);
    expect(alarms).toHaveLength(1);
  });

  test.for([DATE, 5e6])(
    'reports a step of the wall clock to %d, which moves neither uptime nor the alarm',
    async (date) => {
      ask(50_000);
      await pass(20_000);
      hal.stepWallClock(date);
      expectNear(wallClocks[1], date);
      expectNear(hal.now(), 20_000);
      await pass(30_000);
      await pass(margin);
      expect(alarms).toHaveLength(1);
      expectNear(alarms[0], 50_000);
    },
  );

  test('runs jobs in order, each after the promise reactions of the one before', async () => {
    const log = [];
    hal.defer(
      () =>
        void Promise.resolve()
          .then(() => undefined)
          .then(() => log.push('reaction')),
    );
    hal.defer(() => hal.defer(() => log.push('third')) || log.push('second'));
    expect(log).toEqual([]);
    await pass(5000);
    expect(log).toEqual(['reaction', 'second', 'third']);
  });

  test('is silent once stopped, and can be started again', async () => {
    const job = vi.fn();
    ask(10_000);
    hal.defer(job);
    hal.stop();
    await pass(100_000);
    expect([alarms, job.mock.calls]).toEqual([[], []]);
    start();
    expectNear(hal.now(), 0);
    ask(10_000);
    await pass(20_000);
    expect(alarms).toHaveLength(1);
  });
});
