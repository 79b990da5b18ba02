// Every API refuses values that are no numbers. On the RP2040 arithmetic turns NaN into Infinity, so none may count on it.
import { BX_ERR_PARAM, BX_TIME_INIT, BX_TimerStart } from 'tickwork/bx';
import { BZ_ALL, BZ_ERR_PARAM, BZ_TimerStart } from 'tickwork/bz';
import { DEFINE_SEMAPHORE, task_timer_alloc, task_timer_start, task_timer_stop } from 'tickwork/microkernel';
import {
  RTEMS_INVALID_CLOCK,
  RTEMS_INVALID_ID,
  RTEMS_INVALID_NUMBER,
  rtems_clock_set,
  rtems_status_text,
  rtems_timer_cancel,
  rtems_timer_fire_after,
} from 'tickwork/rtems';
import { K_MSEC, K_NO_WAIT, K_TIMER_DEFINE, k_timer_start, k_timer_stop } from 'tickwork/zephyr';

const BAD = [NaN, Infinity, -Infinity, '1', null, undefined, {}] as never[];
const NOON = { year: 2030, month: 1, day: 1, hour: 12, minute: 0, second: 0, ticks: 0 };

function check(name: string, isRefused: (bad: never) => boolean): void {
  console.log(`${name} refuses ${BAD.filter(isRefused).length} of ${BAD.length}`);
}

function throws(call: (bad: never) => unknown): (bad: never) => boolean {
  return (bad) => {
    try {
      call(bad);
      return false;
    } catch (error) {
      return (error as Error).message.indexOf('tickwork: ') === 0;
    }
  };
}

const timer = task_timer_alloc();
check('K_MSEC', throws(K_MSEC));
check(
  'k_timer_start',
  throws((bad) => k_timer_start(K_TIMER_DEFINE(null, null), bad, K_NO_WAIT)),
);
check('k_timer_stop', throws(k_timer_stop));
check(
  'task_timer_start',
  throws((bad) => task_timer_start(timer, bad, 0, DEFINE_SEMAPHORE())),
);
check('task_timer_stop', throws(task_timer_stop));
check('rtems_timer_fire_after', (bad) => rtems_timer_fire_after(1, bad, print, null) === RTEMS_INVALID_NUMBER);
check('rtems_timer_cancel', (bad) => rtems_timer_cancel(bad) === RTEMS_INVALID_ID);
check('rtems_clock_set', (bad) =>
  Object.keys(NOON).every((field) => rtems_clock_set({ ...NOON, [field]: bad }) === RTEMS_INVALID_CLOCK),
);
check('rtems_status_text', (bad) => rtems_status_text(bad) === '?');
check('BX_TimerStart', (bad) => BX_TimerStart(BX_TIME_INIT(), 1, bad) === BX_ERR_PARAM);
check('BZ_TimerStart', (bad) => BZ_TimerStart({}, 1, 0, BZ_ALL, bad) === BZ_ERR_PARAM);
console.log('@done');
