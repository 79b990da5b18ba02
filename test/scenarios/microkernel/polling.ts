// Gathers samples until a semaphore is given, once and then each period, and never yields.
import {
  DEFINE_SEMAPHORE,
  RC_OK,
  TICKS_NONE,
  sys_tick_get,
  task_sem_take,
  task_timer_alloc,
  task_timer_free,
  task_timer_start,
} from 'tickwork/microkernel';

const timer = task_timer_alloc();
const windowOver = DEFINE_SEMAPHORE();
let samples = 0;

function gather(until: number): string {
  do samples++;
  while (task_sem_take(windowOver, TICKS_NONE) !== RC_OK);
  return `early ${sys_tick_get() < until}`;
}

let begun = sys_tick_get();
task_timer_start(timer, 30, 0, windowOver);
console.log(`one window: ${gather(begun + 30)}, then ${task_sem_take(windowOver, TICKS_NONE)}`);

begun = sys_tick_get();
task_timer_start(timer, 30, 30, windowOver);
for (let round = 1; round <= 3; round++) console.log(`window ${round}: ${gather(begun + round * 30)}`);

task_timer_free(timer);
console.log(`a sample in each window ${samples >= 4}`);
console.log('@done');
