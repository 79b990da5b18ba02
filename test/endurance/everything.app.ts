/** Uses every part of Tickwork: each API, tasks, the time of day, a pin source, calibration, the watchdog and the console. */
import {
  after,
  at,
  boot,
  cancel,
  every,
  hours,
  restart,
  seconds,
  sleep,
  spawn,
  startWatchdog,
  timeOfDay,
  withTimeout,
} from 'tickwork';
import { BX_TIME_INIT, BX_TimerAction, BX_TimerCancel, BX_TimerReload, BX_TimerStart } from 'tickwork/bx';
import { BZ_EventWait, BZ_TimerCancel, BZ_TimerStart } from 'tickwork/bz';
import { startConsole } from 'tickwork/console';
import { discipline, pinSource } from 'tickwork/hal';
import {
  DEFINE_SEMAPHORE,
  task_sem_take,
  task_timer_alloc,
  task_timer_start,
  task_timer_stop,
} from 'tickwork/microkernel';
import {
  rtems_timer_cancel,
  rtems_timer_create,
  rtems_timer_initiate_server,
  rtems_timer_server_fire_after,
} from 'tickwork/rtems';
import { K_SECONDS, K_TIMER_DEFINE, k_timer_start, k_timer_status_get, k_timer_stop } from 'tickwork/zephyr';

const idle = () => undefined;

boot(pinSource({ pin: new Pin(2), hz: 32768, onHealth: idle }));
discipline({ pin: new Pin(3), hz: 1 });
startConsole();
every(seconds(1), startWatchdog(seconds(8)).register('main', seconds(4)), { name: 'check in' });
const silence = after(seconds(30), idle);

const zephyr = K_TIMER_DEFINE(() => restart(silence), null);
k_timer_start(zephyr, K_SECONDS(10), K_SECONDS(10));

const packet = task_timer_alloc();
const semaphore = DEFINE_SEMAPHORE();
task_timer_start(packet, 10_000, 10_000, semaphore);

const rtems = { value: 0 };
rtems_timer_initiate_server(1, 0, 0);
rtems_timer_create(1, rtems);
rtems_timer_server_fire_after(rtems.value, 10_000, () => BX_TimerReload(bx, 0), null);

const bx = BX_TIME_INIT();
BX_TimerAction(bx, () => k_timer_status_get(zephyr));
BX_TimerStart(bx, 1e7, 1e7);

const bz = {};
const task = spawn(async () => {
  for (;;) {
    await BZ_EventWait(1);
    await task_sem_take(semaphore, 100);
    await withTimeout(seconds(1), sleep(seconds(0.5)));
  }
});
BZ_TimerStart(bz, 1e7, 1e7, task, 1);

at(new Date(timeOfDay().getTime() + hours(1) / 1000), () => {
  cancel(silence);
  k_timer_stop(zephyr);
  task_timer_stop(packet);
  rtems_timer_cancel(rtems.value);
  BX_TimerCancel(bx);
  BZ_TimerCancel(bz);
});
