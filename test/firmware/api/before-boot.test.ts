import * as bx from 'tickwork/bx';
import * as bz from 'tickwork/bz';
import * as micro from 'tickwork/microkernel';
import * as rtems from 'tickwork/rtems';
import * as zephyr from 'tickwork/zephyr';
import { expect, test } from 'vitest';

// No test in this file may boot a kernel.

test.for(
  Object.entries({
    k_timer_start: () => zephyr.k_timer_start(zephyr.K_TIMER_DEFINE(null, null), zephyr.K_TICKS(1), zephyr.K_NO_WAIT),
    k_msleep: () => zephyr.k_msleep(1),
    k_uptime_ticks: zephyr.k_uptime_ticks,
    k_work_submit: () => zephyr.k_work_submit(zephyr.K_WORK_DEFINE(() => undefined)),
    task_timer_alloc: micro.task_timer_alloc,
    task_sleep: () => micro.task_sleep(1),
    rtems_timer_create: () => rtems.rtems_timer_create(1, {}),
    rtems_timer_fire_after: () => rtems.rtems_timer_fire_after(1, 1, () => undefined, null),
    rtems_clock_set: () =>
      rtems.rtems_clock_set({ year: 2030, month: 1, day: 1, hour: 0, minute: 0, second: 0, ticks: 0 }),
    rtems_clock_tick: rtems.rtems_clock_tick,
    rtems_clock_get_ticks_per_second: rtems.rtems_clock_get_ticks_per_second,
    BX_TimerStart: () => bx.BX_TimerStart(bx.BX_TIME_INIT(), 1, 0),
    BX_ProcSelf: bx.BX_ProcSelf,
    BZ_TimerStart: () => bz.BZ_TimerStart({}, 1, 0, bz.BZ_ALL, 1),
    BZ_TimerUptime: bz.BZ_TimerUptime,
  }),
)('%s says that the kernel must be booted', ([, call]) => {
  expect(call).toThrow('call boot first');
});

test('what C defines statically needs no kernel', () => {
  expect(() => {
    zephyr.K_TIMER_DEFINE(null, null);
    zephyr.K_WORK_DEFINE(() => undefined);
    zephyr.K_TICKS(5);
    micro.DEFINE_SEMAPHORE();
    rtems.rtems_build_name('T', 'I', 'C', 'K');
    bx.BX_TimerInit(bx.BX_TIME_INIT());
  }).not.toThrow();
});
