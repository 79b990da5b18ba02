// A relay race through all five APIs and the native one, each timer starting the next.
import { after, ms, spawn } from 'tickwork';
import { BX_ProcSelf, BX_TIME_INIT, BX_TimerAction, BX_TimerStart } from 'tickwork/bx';
import { BZ_EventWait, BZ_TimerStart } from 'tickwork/bz';
import {
  DEFINE_SEMAPHORE,
  TICKS_UNLIMITED,
  task_sem_take,
  task_timer_alloc,
  task_timer_start,
} from 'tickwork/microkernel';
import { rtems_timer_create, rtems_timer_fire_after, type Out, type rtems_id } from 'tickwork/rtems';
import { K_MSEC, K_NO_WAIT, K_TIMER_DEFINE, k_timer_start, k_uptime_get } from 'tickwork/zephyr';

const begun = k_uptime_get();
const baton = DEFINE_SEMAPHORE();
let legs = 0;

function pass(api: string): void {
  console.log(`${api}, early ${k_uptime_get() - begun < ++legs * 19}`);
}

function afterRtems(): void {
  pass('rtems');
  task_timer_start(task_timer_alloc(), 20, 0, baton);
}

function afterBx(): void {
  const id: Out<rtems_id> = {};
  pass('bx');
  rtems_timer_create(1, id);
  rtems_timer_fire_after(id.value!, 20, afterRtems, null);
}

function afterZephyr(): void {
  const timer = BX_TIME_INIT();
  pass('zephyr');
  BX_TimerAction(timer, afterBx);
  BX_TimerStart(timer, 20000, 0);
}

after(ms(20), () => {
  pass('native');
  k_timer_start(K_TIMER_DEFINE(afterZephyr, null), K_MSEC(20), K_NO_WAIT);
});

spawn(async () => {
  await task_sem_take(baton, TICKS_UNLIMITED);
  pass('microkernel');
  BZ_TimerStart({}, 20000, 0, BX_ProcSelf(), 1);
  await BZ_EventWait(1);
  pass('bz');
  console.log('@done');
});
