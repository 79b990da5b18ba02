import fc from 'fast-check';
import { spawn, uptime } from 'tickwork';
import * as bx from 'tickwork/bx';
import * as bz from 'tickwork/bz';
import * as micro from 'tickwork/microkernel';
import * as rtems from 'tickwork/rtems';
import * as zephyr from 'tickwork/zephyr';
import { describe, expect, test } from 'vitest';
import { startRig, type Rig } from './rig.ts';

/** Starts a delay of `count` units, which calls `done` at its end. */
type Delay = (count: number, done: () => void) => unknown;

const UINT_MAX = 2 ** 32 - 1;
const EDGES = [2 ** 31 - 1, 2 ** 31, 2 ** 31 + 1, UINT_MAX, 2 ** 32, 2 ** 32 + 1];

const blocking =
  (call: (count: number) => unknown): Delay =>
  (count, done) =>
    spawn(async () => (await call(count), done()));

const zephyrTimer =
  (unit: typeof zephyr.K_MSEC): Delay =>
  (count, done) =>
    zephyr.k_timer_start(zephyr.K_TIMER_DEFINE(done, null), unit(count), zephyr.K_NO_WAIT);

function rtemsTimer(): number {
  const id: rtems.Out<number> = {};
  rtems.rtems_timer_create(1, id);
  rtems.rtems_timer_initiate_server(1, 0, 0);
  return id.value!;
}

function bxTimer(action: () => void, expire: number, period: number): bx.BX_TIME {
  const timer = bx.BX_TIME_INIT();
  bx.BX_TimerAction(timer, action);
  bx.BX_TimerStart(timer, expire, period);
  return timer;
}

function bzTimer(onEvent: () => void, initial: number, repeat: number): void {
  const task = spawn(async () => {
    while (await bz.BZ_EventWait(1)) onEvent();
  });
  bz.BZ_TimerStart({}, initial, repeat, task, 1);
}

function microTimer(onGive: () => void, duration: number, period: number): void {
  const semaphore = micro.DEFINE_SEMAPHORE();
  micro.task_timer_start(micro.task_timer_alloc(), duration, period, semaphore);
  spawn(async () => {
    while ((await micro.task_sem_take(semaphore, micro.TICKS_UNLIMITED)) === micro.RC_OK) onGive();
  });
}

/** Delays that end at a tick boundary. */
const IN_TICKS: Record<string, Delay> = {
  task_timer_start: (count, done) => microTimer(done, count, 0),
  task_sleep: blocking(micro.task_sleep),
  task_sem_take: blocking((count) => micro.task_sem_take(micro.DEFINE_SEMAPHORE(), count)),
  rtems_timer_fire_after: (count, done) => rtems.rtems_timer_fire_after(rtemsTimer(), count, done, null),
  rtems_timer_server_fire_after: (count, done) => rtems.rtems_timer_server_fire_after(rtemsTimer(), count, done, null),
  rtems_task_wake_after: blocking(rtems.rtems_task_wake_after),
};

/** The specifications make these an unsigned int of microseconds. */
const IN_UNSIGNED_MICROSECONDS: Record<string, Delay> = {
  BX_TimerStart: (count, done) => bxTimer(done, count, 0),
  BX_TimerReload: (count, done) => bx.BX_TimerReload(bxTimer(done, 1, 0), count),
  BX_TimerSleep: blocking(bx.BX_TimerSleep),
  BZ_TimerStart: (count, done) => bzTimer(done, count, 0),
};

/** Runs for `length` microseconds and a little, and returns when `done` was called, counted from the start. */
async function endsOf(rig: Rig, length: number, begin: (done: () => void) => unknown): Promise<number[]> {
  const begun = uptime();
  const ends: number[] = [];
  begin(() => void ends.push(uptime() - begun));
  await rig.hal.advanceAsync(length + 1000);
  return ends;
}

/** Each delay starts at boot, and again just before uptime passes each of these. */
const UPTIMES = [2 ** 31, 2 ** 32, 2 ** 31 * 1000, 2 ** 32 * 1000, 2 ** 32 * 10_000].map(
  (time) => (Math.ceil(time / 10_000) - 1) * 10_000,
);

async function expectExact(delay: Delay, unit: number, counts: number[]): Promise<void> {
  for (const begun of [0, ...UPTIMES]) {
    for (const count of counts) {
      const rig = startRig({ tickHz: 100 });
      rig.hal.advance(begun);
      expect(await endsOf(rig, count * unit, (done) => delay(count, done)), `${count} from ${begun}`).toEqual([
        count * unit,
      ]);
    }
  }
}

describe('a delay around 2^31 and 2^32 ends at its very microsecond', () => {
  test.for([
    ['K_USEC', zephyrTimer(zephyr.K_USEC), 1],
    ['K_MSEC', zephyrTimer(zephyr.K_MSEC), 1000],
    ['K_TICKS', zephyrTimer(zephyr.K_TICKS), 10_000],
    ['k_usleep', blocking(zephyr.k_usleep), 1],
    ['k_msleep', blocking(zephyr.k_msleep), 1000],
  ] as const)('%s', ([, delay, unit]) => expectExact(delay, unit, EDGES));

  // At 100 Hz, the first four counts pass 2^31 and 2^32 of microseconds and of milliseconds.
  test.for(Object.entries(IN_TICKS))('%s', ([, delay]) =>
    expectExact(delay, 10_000, [214_749, 429_497, 214_748_365, 429_496_730, ...EDGES]),
  );

  test.for(Object.entries(IN_UNSIGNED_MICROSECONDS))('%s, up to its limit', ([, delay]) =>
    expectExact(
      delay,
      1,
      EDGES.filter((count) => count <= UINT_MAX),
    ),
  );
});

test.for(Object.entries(IN_TICKS))('%s agrees with whole-number arithmetic at any rate', async ([, delay]) => {
  const rates = fc.constantFrom(50, 60, 128, 1000, 1024, 4096, 32_768, 44_100, 1e6);
  await fc.assert(
    fc.asyncProperty(
      rates,
      fc.integer({ min: 0, max: 2 ** 42 }),
      fc.integer({ min: 1, max: 2 ** 32 + 9 }),
      async (tickHz, begun, count) => {
        const rig = startRig({ tickHz });
        rig.hal.advance(begun);
        const tick = micro.sys_tick_get() + count;
        const [end] = await endsOf(rig, (count * 1e6) / tickHz, (done) => delay(count, done));
        // How long after the true boundary it ended, in 1/tickHz of a microsecond.
        const lateness = Number(BigInt(begun + end) * BigInt(tickHz) - BigInt(tick) * 1_000_000n);
        expect(Math.abs(lateness)).toBeLessThan(tickHz);
        expect(end).toBeGreaterThan(((count - 1) * 1e6) / tickHz - 1);
      },
    ),
    { seed: 3, numRuns: 60 },
  );
});

test.for([
  [
    'k_timer_start',
    (done) => zephyr.k_timer_start(zephyr.K_TIMER_DEFINE(done, null), zephyr.K_USEC(1000), zephyr.K_MSEC(2 ** 32 + 1)),
    (2 ** 32 + 1) * 1000,
  ],
  ['task_timer_start', (done) => microTimer(done, 1, 2 ** 32 + 1), (2 ** 32 + 1) * 1000],
  ['BX_TimerStart', (done) => bxTimer(done, 1000, UINT_MAX), UINT_MAX],
  ['BZ_TimerStart', (done) => bzTimer(done, 1000, UINT_MAX), UINT_MAX],
] as [string, (done: () => void) => unknown, number][])('a long period of %s is exact', async ([, begin, period]) => {
  expect(await endsOf(startRig(), 3 * period, begin)).toEqual([0, 1, 2, 3].map((count) => 1000 + count * period));
});

test.for(EDGES)('Zephyr reads %i ms and ticks without wrapping', (count) => {
  const rig = startRig();
  const timer = zephyr.K_TIMER_DEFINE(null, null);
  rig.hal.advance(count * 1000);
  zephyr.k_timer_start(timer, zephyr.K_TIMEOUT_ABS_MS(2 * count), zephyr.K_NO_WAIT);
  expect([zephyr.k_timer_remaining_get(timer), zephyr.k_timer_remaining_ticks(timer)]).toEqual([count, count]);
  expect(zephyr.k_timer_expires_ticks(timer)).toBe(2 * count);
});

test.for(EDGES)('every clock reads %i ms without wrapping', (count) => {
  startRig().hal.advance(count * 1000 + 7);
  const split = { sec: Math.floor(count / 1000), usec: (count % 1000) * 1000 + 7 };
  expect([
    zephyr.k_uptime_get(),
    zephyr.k_uptime_ticks(),
    micro.sys_tick_get(),
    rtems.rtems_clock_get_ticks_since_boot(),
  ]).toEqual(Array(4).fill(count));
  expect([bx.BX_TimerUptime(), bz.BZ_TimerUptime()]).toEqual([split, split]);
});

test('an RTEMS reset keeps an interval of more than 2^32 ticks', async () => {
  const rig = startRig();
  const length = (2 ** 32 + 1) * 1000;
  const ends = await endsOf(rig, 2 * length, (done) =>
    rtems.rtems_timer_fire_after(rtemsTimer(), 2 ** 32 + 1, (id) => (done(), rtems.rtems_timer_reset(id)), null),
  );
  expect(ends).toEqual([length, 2 * length]);
});

test('an RTEMS time of day spans 1988 to 2099', async () => {
  const rig = startRig();
  const length = (Date.UTC(2099, 11, 31, 23, 59, 59) - Date.UTC(1988, 0, 1)) * 1000;
  rtems.rtems_clock_set({ year: 1988, month: 1, day: 1, hour: 0, minute: 0, second: 0, ticks: 0 });
  const last = { year: 2099, month: 12, day: 31, hour: 23, minute: 59, second: 59, ticks: 0 };
  const ends = await endsOf(rig, length, (done) => rtems.rtems_timer_fire_when(rtemsTimer(), last, done, null));
  // A century out, a double has no room for the fraction by which deadlines are rounded. They err on the late side.
  expect(ends.map((end) => Math.floor((end - length) / 4))).toEqual([0]);
});
