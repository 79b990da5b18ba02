import { beforeEach, describe, expect, test } from 'vitest';
import { NEVER } from '../../hal/hal.ts';
import { FakeEspruino } from '../support/fake-espruino.ts';
import { ENGINES } from '../support/interruptible.ts';

const HZ = 100;
const PERIOD = 1e6 / HZ;
/** The portable clock's second timeout comes within this long. */
const RECOVERY = 500_000;
const idle = () => undefined;

describe.for(ENGINES)('on the %s engine, broken off at each place in turn,', (engine) => {
  let board, k;

  beforeEach(() => {
    board = new FakeEspruino(engine);
    k = board.library;
    board.startWave(HZ);
  });

  /** `trial` makes one call through the function that it is given, which breaks that off a place later each time. */
  async function atEachPlace(trial) {
    let place = 0;
    for (let reached = true; reached; place++) {
      let places = 0;
      await trial((call) => {
        board.execution.shouldBreak = () => places++ === place;
        board.execution.fromEventLoop(call);
        board.execution.shouldBreak = () => false;
      }, `at place ${place}`);
      reached = places > place;
    }
    expect(place).toBeGreaterThan(1);
  }

  test("a pin source's comparison counts no edge twice, and loses none", async () => {
    const hal = k.pinSource({ pin: 2, hz: HZ });
    hal.start(idle, idle);
    const begun = board.time;
    await atEachPlace(async (breakOff, where) => {
      await board.idle(10.3 * PERIOD);
      breakOff(hal.health);
      await board.idle(3 * PERIOD);
      expect(hal.health(), where).toBe('ok');
      expect(Math.abs(hal.now() - (board.time - begun)), where).toBeLessThan(PERIOD);
    });
  });

  test('a pin source still reports the loss of its signal', () =>
    atEachPlace(async (breakOff, where) => {
      const reports = [];
      const hal = k.pinSource({ pin: 2, hz: HZ, onHealth: (health) => reports.push(health) });
      k.boot(hal, { onError: idle });
      k.every(1.5e6, idle);
      board.startWave(1e-3);
      await board.idle(1e6);
      breakOff(hal.health);
      await board.idle(2e6);
      hal.health();
      await board.idle(RECOVERY);
      k.shutdown();
      expect(reports, where).toEqual(['signal lost']);
    }));

  test('a manual source rings at the next tick for one that was broken off', async () => {
    const hal = k.manualSource();
    let rings;
    hal.start(() => (hal.setAlarm(NEVER), rings++), idle);
    await atEachPlace((breakOff, where) => {
      rings = 0;
      hal.setAlarm(hal.now() + 5);
      breakOff(() => hal.tick(5));
      hal.tick(5);
      expect(rings, where).toBe(1);
    });
  });

  describe.for(['manualSource', 'pinSource'])('a %s releases everything', (source) => {
    async function expectCleanEnd(where) {
      // An interrupt whose code had moved would fault here.
      board.globals.E.defrag();
      await board.idle(2 * PERIOD);
      k.boot(k.ticklessSource());
      k.shutdown();
      expect([board.machine.locked, board.watches.size, board.timeouts.size], where).toEqual([[], 0, 0]);
    }

    test('after its start', () =>
      atEachPlace((breakOff, where) => {
        const hal = k[source]({ pin: 2, hz: HZ });
        k.boot({ ...hal, start: (...handlers) => breakOff(() => hal.start(...handlers)) });
        return expectCleanEnd(where);
      }));

    test('when it is stopped again', () =>
      atEachPlace((breakOff, where) => {
        const hal = k[source]({ pin: 2, hz: HZ });
        k.boot(hal);
        k.after(1e6, idle);
        breakOff(hal.stop);
        return expectCleanEnd(where);
      }));
  });
});
