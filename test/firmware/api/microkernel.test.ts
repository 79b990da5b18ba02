import { after, isr, ms, spawn } from 'tickwork';
import {
  DEFINE_SEMAPHORE,
  NUM_TIMER_PACKETS,
  RC_FAIL,
  RC_OK,
  RC_TIME,
  TICKS_NONE,
  TICKS_UNLIMITED,
  sys_tick_get,
  task_sem_count_get,
  task_sem_give,
  task_sem_reset,
  task_sem_take,
  task_sleep,
  task_timer_alloc,
  task_timer_free,
  task_timer_restart,
  task_timer_start,
  task_timer_stop,
  type ksem_t,
  type ktimer_t,
} from 'tickwork/microkernel';
import { beforeEach, describe, expect, test } from 'vitest';
import { NOT_WHOLE, startRig, untyped, type Rig } from './rig.ts';

const EMPTY_POOL = 'all NUM_TIMER_PACKETS are in use';

let rig: Rig;
let timer: ktimer_t;
let semaphore: ksem_t;

function start(options?: Parameters<typeof startRig>[0]): void {
  rig = startRig(options);
  timer = task_timer_alloc();
  semaphore = DEFINE_SEMAPHORE();
}

/** Starts a task that notes each give of the semaphore. */
function noteGives(): void {
  spawn(async () => {
    while ((await task_sem_take(semaphore, TICKS_UNLIMITED)) === RC_OK) rig.note('give');
  });
}

beforeEach(() => start());

test('the constants have their C values', () => {
  expect([RC_OK, RC_FAIL, RC_TIME, TICKS_NONE, TICKS_UNLIMITED]).toEqual([0, 1, 2, 0, -1]);
});

describe('the pool', () => {
  test('holds NUM_TIMER_PACKETS timers, each with an id of its own', () => {
    const ids = [timer, ...Array.from({ length: NUM_TIMER_PACKETS - 1 }, task_timer_alloc)];
    expect(new Set(ids).size).toBe(NUM_TIMER_PACKETS);
    expect(task_timer_alloc).toThrow(EMPTY_POOL);
  });

  test.for([{ NUM_TIMER_PACKETS: 100 }, { NUM_TIMER_PACKETS: 2 }, { maxTimers: 3 }])('is sized by %o', (options) => {
    start(options);
    for (let left = Object.values(options)[0] - 1; left > 0; left--) task_timer_alloc();
    expect(task_timer_alloc).toThrow(EMPTY_POOL);
  });

  test('one task can run several timers', async () => {
    const other = DEFINE_SEMAPHORE();
    task_timer_start(timer, 10, 10, semaphore);
    task_timer_start(task_timer_alloc(), 4, 4, other);
    await rig.run(21);
    expect([task_sem_count_get(semaphore), task_sem_count_get(other)]).toEqual([2, 5]);
  });

  test('a freed timer stops, and makes room for another', async () => {
    start({ NUM_TIMER_PACKETS: 1 });
    task_timer_start(timer, 5, 5, semaphore);
    task_timer_free(timer);
    task_timer_start(task_timer_alloc(), 20, 0, semaphore);
    noteGives();
    await rig.run(50);
    expect(rig.log).toEqual(['give@20']);
  });

  test.for(
    Object.entries({
      task_timer_start: (id: ktimer_t) => task_timer_start(id, 1, 0, semaphore),
      task_timer_restart: (id: ktimer_t) => task_timer_restart(id, 1, 0),
      task_timer_stop,
      task_timer_free,
    }),
  )('%s refuses an id that is freed or was never given', async ([, call]) => {
    task_timer_free(timer);
    const successor = task_timer_alloc();
    task_timer_start(successor, 5, 0, semaphore);
    for (const bad of [timer, 0, -1, NaN, 'length', `${successor}`, null])
      expect(() => call(untyped(bad))).toThrow('invalid timer');
    noteGives();
    await rig.run(10);
    expect(rig.log).toEqual(['give@5']);
  });

  test.for(
    Object.entries({
      sleeps: () => task_sleep(5),
      'waits with a limit': () => task_sem_take(semaphore, 5),
    }),
  )('a task that %s holds a packet meanwhile', async ([, block]) => {
    start({ NUM_TIMER_PACKETS: 2 });
    spawn(block);
    await rig.run(4);
    expect(task_timer_alloc).toThrow(EMPTY_POOL);
    await rig.run(1);
    task_timer_alloc();
    expect(task_timer_alloc).toThrow(EMPTY_POOL);
  });

  test('a wait that is given the semaphore returns its packet', async () => {
    start({ NUM_TIMER_PACKETS: 2 });
    spawn(() => task_sem_take(semaphore, 500));
    await rig.run(1);
    task_sem_give(semaphore);
    await rig.run(0);
    expect(task_timer_alloc).not.toThrow();
  });

  test('with no packet left, a sleep throws, a limited wait fails and an unlimited one works', async () => {
    start({ NUM_TIMER_PACKETS: 1 });
    expect(() => task_sleep(1)).toThrow(EMPTY_POOL);
    expect(await task_sem_take(semaphore, 5)).toBe(RC_FAIL);
    task_timer_start(timer, 3, 0, semaphore);
    noteGives();
    await rig.run(5);
    expect(rig.log).toEqual(['give@3']);
  });

  test('when other timers fill the kernel, calls are refused and the pool loses nothing', async () => {
    start({ maxTimers: 2 });
    after(ms(1), () => undefined);
    after(ms(1), () => undefined);
    expect(() => task_timer_start(timer, 1, 0, semaphore)).toThrow('maxTimers is 2');
    expect(() => task_sleep(1)).toThrow('maxTimers is 2');
    expect(await task_sem_take(semaphore, 5)).toBe(RC_FAIL);
    expect(task_timer_alloc).not.toThrow();
  });
});

describe('a timer', () => {
  beforeEach(noteGives);

  test('with a period of zero gives once', async () => {
    task_timer_start(timer, 10, 0, semaphore);
    await rig.run(100);
    expect(rig.log).toEqual(['give@10']);
  });

  test('of (5, 20) gives at ticks 5, 25 and 45', async () => {
    task_timer_start(timer, 5, 20, semaphore);
    await rig.run(50);
    expect(rig.log).toEqual(['give@5', 'give@25', 'give@45']);
  });

  test.for([0.001, 5, 9.999])('started %d ms into a tick has a partial first tick and full periods', async (offset) => {
    start({ tickHz: 100 });
    noteGives();
    await rig.run(offset);
    task_timer_start(timer, 1, 2, semaphore);
    await rig.run(45);
    expect(rig.log.slice(0, 2)).toEqual(['give@10', 'give@30']);
  });

  test('stays on tick boundaries that are no whole microsecond', () => {
    start({ tickHz: 60 });
    rig.hal.advance(20_000);
    task_timer_start(timer, 1, 1, semaphore);
    rig.hal.advance(600e6 - 20_001);
    expect([task_sem_count_get(semaphore), sys_tick_get()]).toEqual([35_998, 35_999]);
    rig.hal.advance(1);
    expect([task_sem_count_get(semaphore), sys_tick_get()]).toEqual([35_999, 36_000]);
  });

  test('that is stopped gives no more', async () => {
    task_timer_start(timer, 10, 10, semaphore);
    await rig.run(15);
    task_timer_stop(timer);
    task_timer_stop(timer);
    await rig.run(100);
    expect(rig.log).toEqual(['give@10']);
  });

  test('that is restarted takes the new times and keeps its semaphore', async () => {
    task_timer_start(timer, 10, 10, semaphore);
    await rig.run(8);
    task_timer_restart(timer, 5, 30);
    await rig.run(40);
    expect(rig.log).toEqual(['give@13', 'give@43']);
  });

  test('can be restarted after it has expired, and after a stop', async () => {
    task_timer_start(timer, 2, 0, semaphore);
    await rig.run(5);
    task_timer_restart(timer, 2, 0);
    await rig.run(5);
    task_timer_stop(timer);
    task_timer_restart(timer, 2, 0);
    await rig.run(5);
    expect(rig.log).toEqual(['give@2', 'give@7', 'give@12']);
  });

  test('that is started again gives only its new semaphore', async () => {
    const other = DEFINE_SEMAPHORE();
    task_timer_start(timer, 2, 0, other);
    task_timer_start(timer, 4, 0, semaphore);
    await rig.run(10);
    expect([task_sem_count_get(other), rig.log]).toEqual([0, ['give@4']]);
  });

  test.for([
    [0, 0],
    [0, 5],
    [-1, 5],
    [5, -1],
  ])('is stopped by a start or a restart with (%i, %i)', async ([duration, period]) => {
    const other = task_timer_alloc();
    task_timer_start(timer, 2, 2, semaphore);
    task_timer_start(other, 2, 2, semaphore);
    task_timer_start(timer, duration, period, semaphore);
    task_timer_restart(other, duration, period);
    await rig.run(50);
    expect(rig.log).toEqual([]);
  });

  test('that was never started cannot be restarted', () => {
    expect(() => task_timer_restart(timer, 1, 0)).toThrow('timer was never started');
  });

  test('is not changed by a call with a bad argument', async () => {
    task_timer_start(timer, 5, 0, semaphore);
    for (const bad of NOT_WHOLE) {
      expect(() => task_timer_start(timer, bad, 0, semaphore)).toThrow('invalid duration');
      expect(() => task_timer_restart(timer, 1, bad)).toThrow('invalid period');
      expect(() => task_timer_start(timer, 1, 0, untyped(bad))).toThrow('invalid semaphore');
    }
    await rig.run(10);
    expect(rig.log).toEqual(['give@5']);
  });
});

describe('a task that never yields', () => {
  test('sees a one-shot expire', () => {
    task_timer_start(timer, 10, 0, semaphore);
    while (task_sem_take(semaphore, TICKS_NONE) !== RC_OK);
    expect(sys_tick_get()).toBe(10);
  });

  test('sees each period', () => {
    task_timer_start(timer, 10, 10, semaphore);
    const ticks = [1, 2, 3].map(() => {
      while (task_sem_take(semaphore, TICKS_NONE) !== RC_OK);
      return sys_tick_get();
    });
    expect(ticks).toEqual([10, 20, 30]);
  });

  test('sees the count rise', () => {
    task_timer_start(timer, 10, 10, semaphore);
    while (task_sem_count_get(semaphore) < 2);
    expect(sys_tick_get()).toBe(20);
  });

  test.for([
    [9, RC_FAIL],
    [10, RC_OK],
  ])('learns, when it stops a 10-tick timer after %i ticks, whether that had expired', ([busy, code]) => {
    task_timer_start(timer, 10, 0, semaphore);
    rig.hal.stall(busy * 1000);
    task_timer_stop(timer);
    rig.hal.stall(5000);
    expect(task_sem_take(semaphore, TICKS_NONE)).toBe(code);
  });
});

describe('a semaphore', () => {
  test('counts gives, and TICKS_NONE answers at once', () => {
    task_sem_give(semaphore);
    isr(() => task_sem_give(semaphore));
    expect(task_sem_count_get(semaphore)).toBe(2);
    expect([1, 2, 3].map(() => task_sem_take(semaphore, TICKS_NONE))).toEqual([RC_OK, RC_OK, RC_FAIL]);
    expect(task_sem_count_get(semaphore)).toBe(0);
  });

  test('keeps its count when its timer is stopped, restarted or freed', async () => {
    task_timer_start(timer, 1, 0, semaphore);
    await rig.run(2);
    task_timer_stop(timer);
    task_timer_restart(timer, 5, 0);
    task_timer_free(timer);
    expect(task_sem_count_get(semaphore)).toBe(1);
  });

  test('is emptied by a reset, of gives that were due too', () => {
    task_timer_start(timer, 1, 1, semaphore);
    rig.hal.stall(3000);
    task_sem_reset(semaphore);
    expect(task_sem_count_get(semaphore)).toBe(0);
  });

  test.for([5, TICKS_UNLIMITED])('that has a unit is taken without waiting, with a limit of %i', async (limit) => {
    task_sem_give(semaphore);
    expect([await task_sem_take(semaphore, limit), task_sem_count_get(semaphore)]).toEqual([RC_OK, 0]);
  });

  test('gives RC_OK within the limit, and RC_TIME at the tick boundary that ends it', async () => {
    await rig.run(0.5);
    task_timer_start(timer, 3, 0, semaphore);
    rig.noteOutcome('first', () => task_sem_take(semaphore, 5));
    rig.noteOutcome('second', () => task_sem_take(semaphore, 5));
    await rig.run(10);
    expect(rig.log).toEqual([`first ${RC_OK}@3`, `second ${RC_TIME}@5`]);
  });

  test('gives nothing to a waiter that has timed out, even before that task runs', async () => {
    rig.noteOutcome('late', () => task_sem_take(semaphore, 5));
    await rig.run(0);
    task_timer_start(timer, 5, 0, semaphore);
    await rig.run(5);
    expect([rig.log, task_sem_count_get(semaphore)]).toEqual([[`late ${RC_TIME}@5`], 1]);
  });

  test('serves waiters in order, and nobody can take a unit that one was given', async () => {
    for (const name of ['a', 'b', 'c']) rig.noteOutcome(name, () => task_sem_take(semaphore, TICKS_UNLIMITED));
    await rig.run(1e9);
    task_sem_give(semaphore);
    task_sem_give(semaphore);
    expect(task_sem_take(semaphore, TICKS_NONE)).toBe(RC_FAIL);
    await rig.run(0);
    expect(rig.log).toEqual(['a 0@1000000000', 'b 0@1000000000']);
  });

  test('loses no unit to a task that was waiting before a boot', async () => {
    noteGives();
    await rig.run(0);
    rig = startRig();
    task_sem_give(semaphore);
    expect(task_sem_count_get(semaphore)).toBe(1);
  });

  test('fails a wait in an interrupt with the bare code, and can be polled there', () => {
    task_sem_give(semaphore);
    const codes = isr(() => [
      task_sem_take(semaphore, 5),
      task_sem_take(semaphore, TICKS_UNLIMITED),
      task_sem_take(semaphore, TICKS_NONE),
    ]);
    expect(codes).toEqual([RC_FAIL, RC_FAIL, RC_OK]);
  });

  test('fails a bad limit, and keeps its unit', async () => {
    task_sem_give(semaphore);
    for (const bad of [...NOT_WHOLE, -2]) expect(await task_sem_take(semaphore, bad)).toBe(RC_FAIL);
    expect(task_sem_count_get(semaphore)).toBe(1);
  });

  test('must be one', () => {
    for (const call of [
      task_sem_give,
      task_sem_count_get,
      task_sem_reset,
      (bad: ksem_t) => task_sem_take(bad, TICKS_NONE),
    ]) {
      for (const bad of [null, {}, 1]) expect(() => call(untyped(bad))).toThrow('invalid semaphore');
    }
  });
});

describe('task_sleep', () => {
  test('ends at the Nth tick boundary', async () => {
    await rig.run(0.7);
    spawn(() => task_sleep(3).then(() => rig.note(sys_tick_get())));
    await rig.run(10);
    expect(rig.log).toEqual(['3@3']);
  });

  test('of no ticks gives way to other tasks', async () => {
    await rig.run(0.7);
    spawn(() => task_sleep(0).then(() => rig.note('sleeper')));
    spawn(() => rig.note('other'));
    await rig.run(10);
    expect(rig.log).toEqual(['other@0.7', 'sleeper@0.7']);
  });

  test('refuses a bad count, and an interrupt', () => {
    for (const bad of [...NOT_WHOLE, -Infinity]) expect(() => task_sleep(bad)).toThrow('invalid ticks');
    expect(() => isr(() => task_sleep(1))).toThrow('task_sleep cannot block in an interrupt');
  });
});
