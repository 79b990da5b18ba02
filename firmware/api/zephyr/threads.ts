/** Sleeping, waking and busy waiting. A thread is a task. */
import { callbackOf, critical, currentTask, enqueue, modeOf, now, poll, stop } from '#engine';
import { kernel } from '../../kernel/boot.ts';
import { checkTime, fail, isWhole, reject } from '../../kernel/checks.ts';
import { asDeadline } from '../../kernel/clock/ticks.ts';
import { TURN } from '../../kernel/engine/contract.ts';
import type { Turn } from '../../kernel/engine/contract.ts';
import { forbidInInterrupt, sleepUntil } from '../../kernel/tasks/sleep.ts';
import { findTask, lastTaskId } from '../../kernel/tasks/tasks.ts';
import { waitOrThrow, wake } from '../../kernel/tasks/wait.ts';
import { forEachLabelled } from '../../kernel/timers/inspect.ts';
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

/** Resolves to 0 or, after `k_wakeup`, to the milliseconds that were left. */
export const k_sleep = (timeout: k_timeout_t): Promise<number> => sleepFor(timeout, 1e3);
export const k_msleep = (count: number): Promise<number> => sleepFor(K_MSEC(count), 1e3);
/** Resolves to 0 or, after `k_wakeup`, to the microseconds that were left. */
export const k_usleep = (count: number): Promise<number> => sleepFor(K_USEC(count), 1);

export function k_current_get(): k_tid_t {
  return currentTask().id;
}

function cutShort(timer: number): void {
  const turn = callbackOf(timer) as Turn;
  const unit = (turn[4] as Sleep).unit;
  if (!unit) return;
  enqueue([turn[0], turn[1], Math.max(0, Math.ceil((asDeadline(turn[3]!) - now()) / unit))]);
  stop(timer);
}

/** Ends a thread's sleep. It does nothing to one that waits for anything else, is running or has ended. */
export function k_wakeup(thread: k_tid_t): void {
  if (!isWhole(thread, 1, lastTaskId())) reject('thread', thread);
  critical(() => {
    const task = findTask(thread);
    if (!task) return;
    (task.waits || []).slice().forEach((open) => (open.promise as Sleep).unit && wake(open, K_TICKS_FOREVER));
    forEachLabelled((timer, label) => modeOf(timer) === TURN && label === task && cutShort(timer));
  });
}

/** Spins. Timers expire meanwhile, as interrupts would, and no other task runs. */
export function k_busy_wait(usec_to_wait: number): void {
  const end = now() + checkTime(usec_to_wait, 'usec_to_wait', 0);
  if (kernel().hal.tick) fail('k_busy_wait would never end on the manual source');
  while (poll() < end);
}
