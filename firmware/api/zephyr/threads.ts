/** Sleeping, waking and busy waiting. A thread is a task. */
import { callbackOf, critical, currentTask, enqueue, modeOf, now, poll, stop, timerFrom } from '#engine';
import { kernel } from '../../kernel/boot.ts';
import { checkTime, fail, isWhole, reject } from '../../kernel/checks.ts';
import { asDeadline } from '../../kernel/clock/ticks.ts';
import { TURN } from '../../kernel/engine/contract.ts';
import type { Turn } from '../../kernel/engine/contract.ts';
import { forbidInInterrupt, sleepUntil } from '../../kernel/tasks/sleep.ts';
import { findTask, lastTaskId } from '../../kernel/tasks/tasks.ts';
import { waitOrThrow, wake } from '../../kernel/tasks/wait.ts';
import { whenResumed } from '../../kernel/tasks/waking.ts';
import { slotAfter } from '../../kernel/timers/inspect.ts';
import { deliverOverdue } from '../../kernel/timers/owned-timer.ts';
import { endOf, K_MSEC, K_TICKS_FOREVER, K_USEC } from './timeouts.ts';
import type { k_timeout_t } from './timeouts.ts';

/** A task's id, as `spawn` returns it. */
export type k_tid_t = number;

/** `unit` marks a sleep that `k_wakeup` may end. The time that was left is given in so many microseconds. */
type Sleep = Promise<number> & { unit?: number };

function sleepFor(timeout: k_timeout_t, unit: number): Promise<number> {
  forbidInInterrupt('k_sleep');
  const end = endOf(timeout, 'time-out');
  const sleep: Sleep = end === undefined ? critical(waitOrThrow<number>)!.promise : sleepUntil(end, 0);
  sleep.unit = unit;
  return sleep;
}

/** Resolves to 0 or, after `k_wakeup`, to the milliseconds that are left when the thread runs again. */
export const k_sleep = (timeout: k_timeout_t): Promise<number> => sleepFor(timeout, 1e3);
export const k_msleep = (count: number): Promise<number> => sleepFor(K_MSEC(count), 1e3);
/** Resolves to 0 or, after `k_wakeup`, to the microseconds that are then left. */
export const k_usleep = (count: number): Promise<number> => sleepFor(K_USEC(count), 1);

export function k_current_get(): k_tid_t {
  return currentTask().id;
}

function cutShort(timer: number, thread: k_tid_t): void {
  const turn = callbackOf(timer) as Turn;
  const unit = modeOf(timer) === TURN && turn[0].id === thread && (turn[4] as Sleep).unit;
  if (!unit) return;
  const end = asDeadline(turn[3]!);
  turn[2] = whenResumed(() => Math.max(0, Math.ceil((end - now()) / unit)));
  // It is due now, and no longer at the end of its sleep.
  turn[3] = now();
  enqueue(turn);
  stop(timer);
}

/** Ends a thread's sleep. It does nothing to one that waits for anything else, is running or has ended. */
export function k_wakeup(thread: k_tid_t): void {
  if (!isWhole(thread, 1, lastTaskId())) reject('thread', thread);
  deliverOverdue();
  const task = findTask(thread);
  if (!task) return;
  // The loops are plain ones, to spare a small board's stack.
  critical(() => {
    for (let timer = timerFrom(0, true); timer; timer = timerFrom(slotAfter(timer), true)) cutShort(timer, thread);
  });
  for (let waits = (task.waits || []).slice(), index = 0; index < waits.length; index++) {
    if ((waits[index].promise as Sleep).unit) wake(waits[index], K_TICKS_FOREVER);
  }
}

/** Spins. Timers expire meanwhile, as interrupts would, and no other task runs. */
export function k_busy_wait(usec_to_wait: number): void {
  const end = now() + checkTime(usec_to_wait, 'usec_to_wait', 0);
  if (kernel().hal.tick) fail('k_busy_wait would never end on the manual source');
  while (poll() < end);
}
