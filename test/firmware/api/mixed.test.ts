import { after, at, every, isr, ms, spawn, timeOfDay } from 'tickwork';
import * as bx from 'tickwork/bx';
import * as bz from 'tickwork/bz';
import * as micro from 'tickwork/microkernel';
import * as rtems from 'tickwork/rtems';
import * as zephyr from 'tickwork/zephyr';
import { expect, test } from 'vitest';
import { startRig, type Rig } from './rig.ts';

function rtemsTimer(): number {
  const id: rtems.Out<number> = {};
  rtems.rtems_timer_create(1, id);
  return id.value!;
}

/** Starts one timer of each API, all due at 10 ms. The last two are noted by tasks. */
function startOneOfEach(rig: Rig): void {
  const timer = bx.BX_TIME_INIT();
  const semaphore = micro.DEFINE_SEMAPHORE();
  bx.BX_TimerAction(timer, rig.note, 'bx');
  bx.BX_TimerStart(timer, 10_000, 0);
  after(ms(10), () => rig.note('native'));
  rtems.rtems_timer_fire_after(rtemsTimer(), 10, () => rig.note('rtems'), null);
  zephyr.k_timer_start(
    zephyr.K_TIMER_DEFINE(() => rig.note('zephyr'), null),
    zephyr.K_MSEC(10),
    zephyr.K_NO_WAIT,
  );
  bz.BZ_TimerStart(
    {},
    10_000,
    0,
    spawn(() => bz.BZ_EventWait(1).then(() => rig.note('bz'))),
    1,
  );
  micro.task_timer_start(micro.task_timer_alloc(), 10, 0, semaphore);
  spawn(() => micro.task_sem_take(semaphore, micro.TICKS_UNLIMITED).then(() => rig.note('microkernel')));
}

const IN_ORDER = ['bx@10', 'native@10', 'rtems@10', 'zephyr@10', 'bz@10', 'microkernel@10'];

test.for(['tickless', 'nativeTimer'] as const)(
  'all six share one queue and one wake-up, on the %s source',
  async (source) => {
    const rig = startRig({ source });
    startOneOfEach(rig);
    await rig.run(100);
    expect([rig.log, rig.hal.wakeUps]).toEqual([IN_ORDER, 1]);
  },
);

test("each API's tick call feeds the timers of all", async () => {
  const rig = startRig({ source: 'manual' });
  startOneOfEach(rig);
  await rig.run(0);
  isr(() => bx.BX_TimerTick(4000));
  bz.BZ_TimerTick(5500);
  await rig.run(0);
  expect(rig.log).toEqual([]);
  rtems.rtems_clock_tick();
  await rig.run(0);
  expect(rig.log).toEqual(IN_ORDER);
});

test('a step of the wall clock moves none of their interval timers', async () => {
  const rig = startRig();
  startOneOfEach(rig);
  rig.hal.setWallClock(new Date('2040-01-01T00:00:00Z'));
  await rig.run(5);
  rtems.rtems_clock_set({ year: 1990, month: 1, day: 1, hour: 0, minute: 0, second: 0, ticks: 0 });
  await rig.run(100);
  expect(rig.log).toEqual(IN_ORDER);
});

test('maxTimers counts them together, and a refusal leaves them running', async () => {
  const rig = startRig({ maxTimers: 6 });
  startOneOfEach(rig);
  expect(bx.BX_TimerStart(bx.BX_TIME_INIT(), 1, 0)).toBe(bx.BX_ERR_FULL);
  await rig.run(100);
  expect(rig.log).toEqual(IN_ORDER);
});

test('a boot ends the timers, ids and server of all, and frees their structs', async () => {
  const before = startRig();
  const timer = bx.BX_TIME_INIT();
  const [rtemsId, microId] = [rtemsTimer(), micro.task_timer_alloc()];
  startOneOfEach(before);
  bx.BX_TimerStart(timer, 1000, 1000);
  rtems.rtems_timer_initiate_server(1, 0, 0);
  const rig = startRig();
  startOneOfEach(rig);
  expect([bx.BX_TimerCancel(timer), rtems.rtems_timer_cancel(rtemsId)]).toEqual([0, rtems.RTEMS_INVALID_ID]);
  expect(() => micro.task_timer_stop(microId)).toThrow('invalid timer');
  expect(rtems.rtems_timer_initiate_server(1, 0, 0)).toBe(rtems.RTEMS_SUCCESSFUL);
  await before.run(100);
  await rig.run(100);
  expect([before.log, rig.log]).toEqual([[], IN_ORDER]);
});

test('a poll of one API serves the timers of the others', () => {
  const rig = startRig();
  startOneOfEach(rig);
  rig.hal.stall(10_000);
  micro.task_sem_count_get(micro.DEFINE_SEMAPHORE());
  expect(rig.log).toEqual(IN_ORDER.slice(0, 4));
});

test("a native callback is an interrupt to every API's blocking calls", async () => {
  const rig = startRig();
  after(ms(1), () =>
    rig.note([bx.BX_TimerSleep(1), rtems.rtems_task_wake_after(1), micro.task_sem_take(micro.DEFINE_SEMAPHORE(), 1)]),
  );
  await rig.run(5);
  expect(rig.log).toEqual([`${[bx.BX_ERR_CONTEXT, rtems.RTEMS_INCORRECT_STATE, micro.RC_FAIL]}@1`]);
});

test('BX and BZ share task ids and event bits, and the id holds through the waits of other APIs', async () => {
  const rig = startRig();
  const task = spawn(async () => {
    await zephyr.k_msleep(1);
    await micro.task_sleep(1);
    await rtems.rtems_task_wake_after(1);
    bz.BZ_TimerStart({}, 1000, 0, bx.BX_ProcSelf(), 4);
    rig.note(await bx.BX_EventWait(4));
    rig.note(await bz.BZ_EventWait(8));
  });
  every(ms(1), () => spawn(() => undefined));
  after(ms(6), () => bx.BX_SignalSend(task, 8));
  await rig.run(10);
  expect(rig.log).toEqual(['4@4', '8@6']);
});

test("a blocked Timer Server does not hold up Zephyr's work, which can release it", async () => {
  const rig = startRig();
  const semaphore = micro.DEFINE_SEMAPHORE();
  rtems.rtems_timer_initiate_server(1, 0, 0);
  rtems.rtems_timer_server_fire_after(
    rtemsTimer(),
    1,
    async () => rig.note(await micro.task_sem_take(semaphore, 50)),
    null,
  );
  after(ms(5), () => zephyr.k_work_submit(zephyr.K_WORK_DEFINE(() => micro.task_sem_give(semaphore))));
  await rig.run(100);
  expect(rig.log).toEqual([`${micro.RC_OK}@5`]);
});

test('rtems_clock_set moves the native time of day and its timers', () => {
  const rig = startRig();
  at(new Date('2030-01-01T00:00:00Z'), () => rig.note(timeOfDay().toISOString()));
  rtems.rtems_clock_set({ year: 2030, month: 1, day: 1, hour: 0, minute: 0, second: 1, ticks: 250 });
  expect(rig.log).toEqual(['2030-01-01T00:00:01.250Z@0']);
});
