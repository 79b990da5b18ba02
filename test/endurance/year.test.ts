import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { after, at, every, hours, hz, minutes, ms, seconds, spawn, timeOfDay, uptime, us } from 'tickwork';
import { BX_TIME_INIT, BX_TimerAction, BX_TimerStart } from 'tickwork/bx';
import { BZ_EventWait, BZ_TimerStart } from 'tickwork/bz';
import {
  DEFINE_SEMAPHORE,
  task_sem_take,
  task_timer_alloc,
  task_timer_start,
  TICKS_UNLIMITED,
} from 'tickwork/microkernel';
import { rtems_timer_create, rtems_timer_initiate_server, rtems_timer_server_fire_after } from 'tickwork/rtems';
import { K_SECONDS, K_TIMER_DEFINE, k_timer_start } from 'tickwork/zephyr';
import { expect, test } from 'vitest';
import { createRandom } from '../model/random.ts';
import { bootMock } from '../support/kernel.ts';
import { reportFigures, scaled } from './scale.ts';

const DAYS = scaled(365, 4);
const LONGEST_STALL = seconds(50);
const LATEST = LONGEST_STALL + ms(100);

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');

function heapInUse() {
  collectGarbage();
  return process.memoryUsage().heapUsed;
}

/** Keeps the books of each series of expiries apart from the kernel. A doubled expiry is early for the next, and a lost one late. */
function createLedger(random) {
  const counts = { expiries: 0, early: 0, late: 0, thrown: 0 };
  const series = [];
  function expire(lateness, mayThrow = true) {
    counts.expiries++;
    if (lateness < 0) counts.early++;
    if (lateness > LATEST) counts.late++;
    if (mayThrow && !random(100)) throw counts.thrown++;
  }
  return {
    counts,
    overdue: () => series.filter((lateness) => lateness() > ms(1)).length,
    periodic(period, mayThrow?) {
      let calls = 0;
      const lateness = () => uptime() - Math.floor((calls + 1) * period);
      series.push(lateness);
      return () => expire([lateness(), calls++][0], mayThrow);
    },
    /** `start` starts one timer for the callback, and returns the function that says how late it is. */
    chain(start) {
      const next = () => expire([lateness(), (lateness = start(next))][0]);
      let lateness = start(next);
      series.push(() => lateness());
    },
  };
}

function startTimers(ledger, random) {
  every(hz(0.15), ledger.periodic(hz(0.15)));
  every(seconds(47), ledger.periodic(seconds(47)), { name: 'loose', slack: us(900) });
  k_timer_start(K_TIMER_DEFINE(ledger.periodic(seconds(17)), null), K_SECONDS(17), K_SECONDS(17));

  const bx = BX_TIME_INIT();
  BX_TimerAction(bx, ledger.periodic(23_000_001));
  BX_TimerStart(bx, 23_000_001, 23_000_001);

  const semaphore = DEFINE_SEMAPHORE();
  const taken = ledger.periodic(seconds(31), false);
  task_timer_start(task_timer_alloc(), 31_000, 31_000, semaphore);
  spawn(async () => {
    for (;;) taken(await task_sem_take(semaphore, TICKS_UNLIMITED));
  });

  // Events are not counted, so this period is longer than any stall.
  const received = ledger.periodic(seconds(61), false);
  const receiver = spawn(async () => {
    for (;;) received(await BZ_EventWait(1));
  });
  BZ_TimerStart({}, seconds(61), seconds(61), receiver, 1);

  const id = {};
  rtems_timer_initiate_server(1, 0, 0);
  rtems_timer_create(1, id);
  ledger.chain((callback) => {
    const ticks = 1 + random(90_000);
    const due = (Math.floor(uptime() / 1000) + ticks) * 1000;
    rtems_timer_server_fire_after(id.value, ticks, callback, null);
    return () => uptime() - due;
  });

  for (const longest of [seconds(60), hours(0.5)]) {
    ledger.chain((callback) => {
      const due = uptime() + random(longest);
      after(due - uptime(), callback);
      return () => uptime() - due;
    });
  }

  ledger.chain((callback) => {
    const date = timeOfDay().getTime() + random(600_000);
    at(new Date(date), callback);
    // A step forward makes it late by the wall clock, which is no fault.
    return () => Math.min(timeOfDay().getTime() - date, 2) * 1000;
  });
}

test(
  `${DAYS} days of all five APIs, with stalls, clock steps, lost edges and errors, lose no expiry and no memory`,
  { timeout: 3.6e6 },
  async () => {
    const random = createRandom(2027);
    const mishaps = { stalls: 0, steps: 0, outages: 0, errors: 0 };
    const { hal } = bootMock({ source: 'pin', hz: 32_768, clockErrorPpm: 180 }, { onError: () => mishaps.errors++ });
    const ledger = createLedger(random);
    startTimers(ledger, random);

    const upsets = [
      () => hal.stall(random(LONGEST_STALL), mishaps.stalls++),
      () => hal.setWallClock(new Date(timeOfDay().getTime() + random(7.2e6) - 3.6e6), mishaps.steps++),
      () => hal.signal.dropEdges(random(32_768 * 100), mishaps.outages++),
    ];
    let heapAtStart = 0;
    while (uptime() < hours(24 * DAYS)) {
      upsets[random(upsets.length)]();
      await hal.advanceAsync(minutes(2) + random(minutes(30)));
      expect(ledger.overdue()).toBe(0);
      if (!heapAtStart && uptime() > hours(24)) heapAtStart = heapInUse();
    }

    const growth = heapInUse() - heapAtStart;
    const { expiries, early, late, thrown } = ledger.counts;
    reportFigures(
      `${DAYS} days: ${JSON.stringify({ ...ledger.counts, ...mishaps })}; the heap grew by ${growth} bytes`,
    );
    expect({ early, late, errors: mishaps.errors }).toEqual({ early: 0, late: 0, errors: thrown });
    expect(Math.min(expiries / 30_000, ...Object.values(mishaps))).toBeGreaterThan(DAYS);
    // The engine's own caches move by some hundred KB. A leak of one byte for each expiry of a year would be 12 MB.
    expect(growth).toBeLessThan(500_000);
  },
);
