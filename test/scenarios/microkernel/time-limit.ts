// Stops a timer when the input comes, and asks whether that was in time. Then waits on the semaphore, and reuses the pool.
import { boot, spawn } from 'tickwork';
import { ticklessSource } from 'tickwork/hal';
import {
  DEFINE_SEMAPHORE,
  RC_OK,
  TICKS_NONE,
  TICKS_UNLIMITED,
  sys_tick_get,
  task_sem_take,
  task_sleep,
  task_timer_alloc,
  task_timer_free,
  task_timer_restart,
  task_timer_start,
  task_timer_stop,
} from 'tickwork/microkernel';

boot(ticklessSource(), { tickHz: 100, NUM_TIMER_PACKETS: 2 });
const timer = task_timer_alloc();
const limitPassed = DEFINE_SEMAPHORE();

function awaitInput(limit: number, inputAfter: number): string {
  task_timer_start(timer, limit, 0, limitPassed);
  const arrival = sys_tick_get() + inputAfter;
  while (sys_tick_get() < arrival);
  task_timer_stop(timer);
  return task_sem_take(limitPassed, TICKS_NONE) === RC_OK ? 'too late' : 'in time';
}

spawn(async () => {
  console.log(awaitInput(6000, 2));
  console.log(awaitInput(2, 4));

  task_timer_restart(timer, 3, 0);
  console.log(`restarted: ${await task_sem_take(limitPassed, TICKS_UNLIMITED)}`);
  console.log(`nothing more: ${await task_sem_take(limitPassed, 2)}`);

  const second = task_timer_alloc();
  try {
    await task_sleep(1);
  } catch (error) {
    console.log((error as Error).message);
  }
  task_timer_free(second);
  const begun = sys_tick_get();
  await task_sleep(3);
  console.log(`slept, early ${sys_tick_get() - begun < 3}`);
  console.log('@done');
});
