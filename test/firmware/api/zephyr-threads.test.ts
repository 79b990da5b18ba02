// Zephyr's semaphores, delayable work, waking, busy waiting and clock conversions.
import { after, isr, ms, nextExpiry, sleep, spawn } from 'tickwork';
import { sys_tick_delta, sys_tick_get_32 } from 'tickwork/microkernel';
import * as z from 'tickwork/zephyr';
import { EAGAIN, EBUSY, EINVAL, K_FOREVER, K_MSEC, K_NO_WAIT } from 'tickwork/zephyr';
import { beforeEach, describe, expect, test } from 'vitest';
import { NOT_WHOLE, startRig, thrower, type Rig } from './rig.ts';

let rig: Rig;

beforeEach(() => void (rig = startRig()));

test('the constants have their C values', () => {
  expect([EAGAIN, EBUSY, EINVAL, z.K_WORK_RUNNING, z.K_WORK_CANCELING]).toEqual([11, 16, 22, 1, 2]);
  expect([z.K_TICKS_FOREVER, z.K_SEM_MAX_LIMIT]).toEqual([-1, 2 ** 32 - 1]);
});

describe('a semaphore', () => {
  test('needs a limit above zero, and a count within it', () => {
    const bad = [
      [0, 0],
      [2, 1],
      [-1, 1],
      ...NOT_WHOLE.flatMap((value) => [
        [value, 5],
        [0, value],
      ]),
    ];
    for (const [count, limit] of bad) expect(z.k_sem_init({}, count, limit)).toBe(-EINVAL);
    expect([z.k_sem_init(null, 0, 1), z.k_sem_init({}, 1, 1)]).toEqual([-EINVAL, 0]);
    expect(() => z.K_SEM_DEFINE(2, 1)).toThrow('invalid count and limit: 2,1');
  });

  test.for(['k_sem_give', 'k_sem_take', 'k_sem_reset', 'k_sem_count_get'])('must be initialised for %s', (call) => {
    for (const bad of [{}, null, 7]) expect(() => z[call](bad, K_NO_WAIT)).toThrow('k_sem is not initialised');
  });

  test('counts up to its limit, and answers a time-out of zero at once, in an interrupt too', () => {
    const sem = z.K_SEM_DEFINE(1, 2);
    for (let count = 0; count < 3; count++) z.k_sem_give(sem);
    expect(z.k_sem_count_get(sem)).toBe(2);
    expect([z.k_sem_take(sem, K_NO_WAIT), isr(() => z.k_sem_take(sem, K_MSEC(0)))]).toEqual([0, 0]);
    expect(z.k_sem_take(sem, K_NO_WAIT)).toBe(-EBUSY);
    expect(() => isr(() => z.k_sem_take(sem, K_MSEC(1)))).toThrow('k_sem_take cannot block in an interrupt');
  });

  test('serves waiters in order, and times the rest out', async () => {
    const sem = z.K_SEM_DEFINE(1, 1);
    const limits = [K_MSEC(5), K_FOREVER, K_MSEC(30), z.K_TIMEOUT_ABS_MS(20)];
    limits.forEach((limit, index) => rig.noteOutcome(`${index} gave`, () => z.k_sem_take(sem, limit)));
    after(ms(10), () => z.k_sem_give(sem));
    await rig.run(50);
    expect(rig.log).toEqual(['0 gave 0@0', '1 gave 0@10', '3 gave -11@20', '2 gave -11@30']);
    expect([z.k_sem_count_get(sem), sem.waiters]).toEqual([0, []]);
  });

  test('is emptied by a reset, which ends every wait, and cannot be initialised under a waiter', async () => {
    const sem = z.K_SEM_DEFINE(0, 3);
    for (const limit of [K_FOREVER, K_MSEC(99)]) rig.noteOutcome('gave', () => z.k_sem_take(sem, limit));
    await rig.run(5);
    expect(z.k_sem_init(sem, 1, 1)).toBe(-EBUSY);
    z.k_sem_reset(sem);
    z.k_sem_give(sem);
    z.k_sem_reset(sem);
    await rig.run(0);
    expect([rig.log, z.k_sem_count_get(sem), nextExpiry()]).toEqual([['gave -11@5', 'gave -11@5'], 0, Infinity]);
  });

  test('can be polled by a task that never yields', () => {
    const sem = z.K_SEM_DEFINE(0, 1);
    after(ms(3), () => z.k_sem_give(sem));
    while (z.k_sem_take(sem, K_NO_WAIT));
    expect(rig.hal.now()).toBe(3000);
  });
});

describe('delayable work', () => {
  let work;
  beforeEach(() => {
    work = z.K_WORK_DELAYABLE_DEFINE(async (item) => {
      rig.note(z.k_work_delayable_from_work(item) === work && item === work.work && 'run');
      await z.k_msleep(10);
    });
  });

  test('k_work_schedule keeps the first delay, and k_work_reschedule the last', async () => {
    expect([z.k_work_schedule(work, K_MSEC(20)), z.k_work_schedule(work, K_MSEC(5))]).toEqual([1, 0]);
    await rig.run(100);
    expect([z.k_work_reschedule(work, K_MSEC(5)), z.k_work_reschedule(work, K_MSEC(20))]).toEqual([1, 1]);
    await rig.run(100);
    expect(rig.log).toEqual(['run@20', 'run@120']);
  });

  test('K_NO_WAIT submits it, with the results of k_work_submit', async () => {
    z.k_work_schedule(work, K_MSEC(50));
    expect([z.k_work_reschedule(work, K_NO_WAIT), z.k_work_reschedule(work, K_NO_WAIT)]).toEqual([1, 0]);
    expect([z.k_work_schedule(work, K_MSEC(1)), rig.log]).toEqual([0, []]);
    await rig.run(5);
    expect(z.k_work_schedule(work, K_NO_WAIT)).toBe(2);
    await rig.run(100);
    expect(rig.log).toEqual(['run@0', 'run@10']);
  });

  test('a new delay leaves it in the queue, so it runs twice', async () => {
    z.k_work_schedule(work, K_NO_WAIT);
    z.k_work_reschedule(work, K_MSEC(30));
    await rig.run(100);
    expect(rig.log).toEqual(['run@0', 'run@30']);
  });

  test('K_FOREVER counts as a delay, and takes no timer', async () => {
    z.k_work_schedule(work, K_MSEC(5));
    expect([z.k_work_reschedule(work, K_FOREVER), z.k_work_schedule(work, K_MSEC(5))]).toEqual([1, 0]);
    expect([nextExpiry(), z.k_work_cancel_delayable(work), z.k_work_schedule(work, K_MSEC(7))]).toEqual([
      Infinity,
      0,
      1,
    ]);
    await rig.run(100);
    expect(rig.log).toEqual(['run@7']);
  });

  test.for([K_NO_WAIT, K_MSEC(5)])('a cancel takes it back before it runs', async (delay) => {
    z.k_work_schedule(work, delay);
    expect([z.k_work_cancel_delayable(work), z.k_work_cancel_delayable(work)]).toEqual([0, 0]);
    await rig.run(100);
    expect(rig.log).toEqual([]);
  });

  test('a cancel while it runs refuses new work until the handler has ended', async () => {
    z.k_work_schedule(work, K_NO_WAIT);
    await rig.run(2);
    expect(z.k_work_cancel_delayable(work)).toBe(z.K_WORK_RUNNING | z.K_WORK_CANCELING);
    expect([z.k_work_schedule(work, K_MSEC(1)), z.k_work_reschedule(work, K_NO_WAIT)]).toEqual([0, -EBUSY]);
    expect(z.k_work_reschedule(work, K_MSEC(3))).toBe(1);
    await rig.run(20);
    expect(z.k_work_schedule(work, K_NO_WAIT)).toBe(1);
    await rig.run(2);
    expect([z.k_work_schedule(work, K_MSEC(50)), rig.log]).toEqual([1, ['run@0', 'run@22']]);
  });

  test('its handler can schedule it again, and its errors have its name', async () => {
    const own = { name: 'poller' };
    z.k_work_init_delayable(own, () => (z.k_work_schedule(own, K_MSEC(10)), thrower('broken')()));
    z.k_work_schedule(own, K_MSEC(10));
    await rig.run(25);
    expect(rig.takeErrors()).toEqual(['poller: broken', 'poller: broken']);
  });

  test('misuse is named, and changes nothing', async () => {
    z.k_work_schedule(work, K_MSEC(5));
    expect(() => z.k_work_reschedule(work, NaN)).toThrow('invalid delay');
    expect(() => z.k_work_init_delayable(work, () => 0)).toThrow('k_work_delayable is pending');
    expect(() => z.k_work_init_delayable(null, () => 0)).toThrow('invalid dwork');
    expect(() => z.K_WORK_DELAYABLE_DEFINE(null)).toThrow('invalid handler');
    expect(() => z.k_work_delayable_from_work(z.K_WORK_DEFINE(() => 0))).toThrow('invalid work');
    for (const bad of [{}, null, z.K_WORK_DEFINE(() => 0)])
      expect(() => z.k_work_schedule(bad, K_NO_WAIT)).toThrow('k_work_delayable is not initialised');
    await rig.run(100);
    expect(rig.log).toEqual(['run@5']);
  });

  test('throws when the kernel is full', () => {
    startRig({ maxTimers: 1 });
    after(ms(1), () => 0);
    expect(() => z.k_work_schedule(work, K_MSEC(5))).toThrow('no room for a timer');
  });
});

test('a work queue whose turn was lost asks again at a later submit', async () => {
  const work = z.K_WORK_DEFINE(() => rig.note('run'));
  const RealPromise = Promise;
  // A full RAM leaves a promise that never settles.
  globalThis.Promise = class extends RealPromise {
    constructor(executor) {
      super(() => executor(() => undefined));
    }
    then() {
      return this;
    }
  };
  try {
    z.k_work_submit(work);
  } finally {
    globalThis.Promise = RealPromise;
  }
  await rig.run(200);
  expect([z.k_work_submit(work), rig.log]).toEqual([0, []]);
  await rig.run(0);
  expect(rig.log).toEqual(['run@200']);
});

describe('k_wakeup', () => {
  test.for([
    ['k_msleep', () => z.k_msleep(100), 70],
    ['k_sleep', () => z.k_sleep(z.K_SECONDS(1)), 970],
    ['k_usleep', () => z.k_usleep(100_000), 69_500],
    ['K_FOREVER', () => z.k_sleep(K_FOREVER), -1],
  ])('ends %s, which gives the time left', async ([, call, left]) => {
    let thread;
    rig.noteOutcome('left', () => ((thread = z.k_current_get()), call()));
    after(ms(30.5), () => z.k_wakeup(thread));
    await rig.run(31);
    expect([rig.log, nextExpiry()]).toEqual([[`left ${left}@30.5`], Infinity]);
  });

  test.for([
    [20, 'left 50@50'],
    [90, 'left 0@120'],
  ])('counts the time left from when the thread runs again, %i ms later', async ([busy, outcome]) => {
    const thread = rig.noteOutcome('left', () => z.k_msleep(100));
    await rig.run(30);
    z.k_wakeup(thread);
    rig.hal.stall(ms(busy));
    await rig.run(1);
    expect(rig.log).toEqual([outcome]);
  });

  test('from a busy task comes after the sleeps that ended meanwhile', async () => {
    rig.noteOutcome('slept', () => z.k_msleep(10));
    const thread = rig.noteOutcome('woken', () => z.k_msleep(100));
    spawn(() => {
      rig.hal.stall(ms(30));
      z.k_wakeup(thread);
    });
    await rig.run(50);
    expect(rig.log).toEqual(['slept 0@30', 'woken 70@30']);
  });

  test('leaves other waits, other tasks and a later sleep alone', async () => {
    const tasks = [
      rig.noteOutcome('semaphore', () => z.k_sem_take(z.K_SEM_DEFINE(0, 1), K_MSEC(10))),
      rig.noteOutcome('native', () => sleep(ms(20))),
      rig.noteOutcome('self', () => (z.k_wakeup(z.k_current_get()), z.k_msleep(0).then(() => sleep(ms(30))))),
      spawn(() => undefined),
    ];
    rig.noteOutcome('other', () => z.k_msleep(40));
    await rig.run(5);
    tasks.forEach(z.k_wakeup);
    await rig.run(50);
    expect(rig.log).toEqual(['semaphore -11@10', 'native undefined@20', 'self undefined@30', 'other 0@40']);
  });

  test('refuses what is no task', () => {
    for (const bad of [...NOT_WHOLE, 0, 99]) expect(() => z.k_wakeup(bad)).toThrow('invalid thread');
  });
});

describe('k_busy_wait', () => {
  test('lets timers expire on time, and no task run', () => {
    const timer = z.K_TIMER_DEFINE(() => rig.note('expiry'), null);
    spawn(() => rig.note('task'));
    z.k_timer_start(timer, K_MSEC(100), K_MSEC(50));
    z.k_busy_wait(175_000);
    expect([rig.log, rig.hal.now()]).toEqual([['expiry@100', 'expiry@150'], 175_000]);
  });

  test('ends in an interrupt too', () => {
    expect(isr(() => (z.k_busy_wait(2000), rig.hal.now()))).toBe(2000);
  });

  test('refuses a bad time, and a clock that only the program moves', () => {
    for (const bad of [NaN, -1, '5']) expect(() => z.k_busy_wait(bad)).toThrow('invalid usec_to_wait');
    startRig({ source: 'manual' });
    expect(() => z.k_busy_wait(1)).toThrow('manual source');
  });
});

describe('the clock', () => {
  test.for([z.k_uptime_delta, sys_tick_delta])(
    '%o gives the time since its reference, and moves that',
    async (delta) => {
      const reference = {};
      await rig.run(30);
      expect(delta(reference)).toBe(30);
      await rig.run(12);
      expect([delta(reference), reference]).toEqual([12, { value: 42 }]);
      for (const bad of [null, 5, { value: NaN }]) expect(() => delta(bad)).toThrow('invalid reftime');
    },
  );

  test('the 32-bit counts wrap', () => {
    rig.hal.stall((2 ** 32 + 5) * 1000);
    expect([z.k_uptime_get_32(), sys_tick_get_32(), z.k_uptime_get()]).toEqual([5, 5, 2 ** 32 + 5]);
  });

  test.for([18, 100, 1000, 1024, 32_768])('conversions equal whole-number arithmetic at %i Hz', (tickHz) => {
    startRig({ tickHz });
    const directions = { ms_to_ticks: [1000n, BigInt(tickHz)], ticks_to_ms: [BigInt(tickHz), 1000n] };
    for (const [direction, [from, to]] of Object.entries(directions)) {
      for (const [rounding, offset] of Object.entries({ floor: 0n, near: from / 2n, ceil: from - 1n })) {
        for (const count of [0, 1, 5, 15, 999, 1001, 2 ** 32 - 1, 2 ** 46 + 1]) {
          const exact = (BigInt(count) * to + offset) / from;
          const convert = (bits) => z[`k_${direction}_${rounding}${bits}`](count);
          expect([convert(64), convert(32)]).toEqual([Number(exact), Number(BigInt.asUintN(32, exact))]);
        }
      }
    }
    for (const bad of [...NOT_WHOLE, -1]) expect(() => z.k_ms_to_ticks_ceil32(bad)).toThrow('invalid count');
  });
});
