// Espruino keeps small integers in 32 bits. Each delay here outgrows that, and must end at its very microsecond.
import { boot, isr, spawn, uptime } from 'tickwork';
import { BX_ProcSelf, BX_TIME_INIT, BX_TimerAction, BX_TimerStart, BX_TimerUptime } from 'tickwork/bx';
import { BZ_TimerCancel, BZ_TimerStart } from 'tickwork/bz';
import { manualSource } from 'tickwork/hal';
import {
  DEFINE_SEMAPHORE,
  sys_tick_get,
  task_sem_count_get,
  task_timer_alloc,
  task_timer_start,
} from 'tickwork/microkernel';
import { rtems_timer_create, rtems_timer_fire_after, type Out, type rtems_id } from 'tickwork/rtems';
import {
  K_MSEC,
  K_NO_WAIT,
  K_TICKS,
  K_TIMER_DEFINE,
  K_USEC,
  k_cycle_get_32,
  k_timer_remaining_get,
  k_timer_start,
  type k_timeout_t,
} from 'tickwork/zephyr';

const source = manualSource();
boot(source, { tickHz: 500 });

const TICK = 2000;
const PAST_31 = 2 ** 31 + 1;
const PAST_32 = 2 ** 32 + 1;
const UINT_MAX = 2 ** 32 - 1;

function pass(elapsed: number): void {
  isr(() => source.tick!(elapsed));
}

/** `start` begins a delay at a tick boundary, and returns a test of whether it has ended. */
function check(name: string, length: number, start: () => () => boolean): void {
  pass(Math.ceil(uptime() / TICK) * TICK - uptime());
  const hasEnded = start();
  pass(length - 1);
  const early = hasEnded();
  pass(1);
  console.log(`${name}: ${early ? 'early' : hasEnded() ? 'exact' : 'late'}`);
}

function flagged(start: (end: () => void) => unknown): () => () => boolean {
  let ended = false;
  return () => (start(() => void (ended = true)), () => ended);
}

function zephyr(timeout: k_timeout_t): () => () => boolean {
  return flagged((end) => k_timer_start(K_TIMER_DEFINE(end, null), timeout, K_NO_WAIT));
}

spawn(() => {
  for (const [label, count] of [
    ['2^31', PAST_31],
    ['2^32', PAST_32],
  ] as const) {
    check(`${label} us, zephyr`, count, zephyr(K_USEC(count)));
    check(`${label} ms, zephyr`, count * 1000, zephyr(K_MSEC(count)));
    check(`${label} ticks, zephyr`, count * TICK, zephyr(K_TICKS(count)));
    check(`${label} ticks, microkernel`, count * TICK, () => {
      const semaphore = DEFINE_SEMAPHORE();
      task_timer_start(task_timer_alloc(), count, 0, semaphore);
      return () => task_sem_count_get(semaphore) > 0;
    });
    check(
      `${label} ticks, rtems`,
      count * TICK,
      flagged((end) => {
        const id: Out<rtems_id> = {};
        rtems_timer_create(0xffffffff, id);
        rtems_timer_fire_after(id.value!, count, end, null);
      }),
    );
  }
  check(
    'longest, bx',
    UINT_MAX,
    flagged((end) => {
      const timer = BX_TIME_INIT();
      BX_TimerAction(timer, end);
      BX_TimerStart(timer, UINT_MAX, 0);
    }),
  );
  check('longest, bz', UINT_MAX, () => {
    // A cancel tells whether a timer has ended, so each of the two tests needs a timer of its own.
    const timers = [{}, {}];
    timers.forEach((timer) => BZ_TimerStart(timer, UINT_MAX, 0, BX_ProcSelf(), 1));
    return () => !BZ_TimerCancel(timers.pop()!);
  });

  const timer = K_TIMER_DEFINE(null, null);
  k_timer_start(timer, K_MSEC(PAST_32), K_NO_WAIT);
  const { sec, usec } = BX_TimerUptime();
  console.log(
    `${k_timer_remaining_get(timer)} ms left at ${sec} s ${usec} us, tick ${sys_tick_get()}, cycle ${k_cycle_get_32()}`,
  );
  console.log('@done');
});
