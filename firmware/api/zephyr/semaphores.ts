/** Zephyr's counting semaphores, which have a limit. */
import { critical, poll } from '#engine';
import { kernelGeneration } from '../../kernel/boot.ts';
import { fail, isObject, isWhole, reject } from '../../kernel/checks.ts';
import { tryTake } from '../../kernel/tasks/semaphores.ts';
import type { Semaphore } from '../../kernel/tasks/semaphores.ts';
import { forbidInInterrupt } from '../../kernel/tasks/sleep.ts';
import { waitOrThrow, wakeAll, wakeFirst } from '../../kernel/tasks/wait.ts';
import { isCancelled } from '../../kernel/tasks/waking.ts';
import { deliverOverdue } from '../../kernel/timers/owned-timer.ts';
import { EAGAIN, EBUSY, EINVAL } from './errno.ts';
import { endOf, isNoWait } from './timeouts.ts';
import type { k_timeout_t } from './timeouts.ts';

/** Start with `{}`, and give it to `k_sem_init`. */
export interface k_sem extends Partial<Semaphore> {
  limit?: number;
}

export const K_SEM_MAX_LIMIT = 0xffffffff;

function checked(sem: k_sem): Required<k_sem> {
  return sem && sem.limit ? (sem as Required<k_sem>) : fail('k_sem is not initialised');
}

/** Returns 0, `-EINVAL` for a bad count or limit, or `-EBUSY` while a task waits for the semaphore. */
export function k_sem_init(sem: k_sem, initial_count: number, limit: number): number {
  if (!isObject(sem) || !isWhole(limit, 1, K_SEM_MAX_LIMIT) || !isWhole(initial_count, 0, limit)) return -EINVAL;
  return critical(() => {
    if (sem.waiters && sem.waiters.some((waiter) => waiter.owner === kernelGeneration())) return -EBUSY;
    sem.waiters = [];
    sem.count = initial_count;
    sem.limit = limit;
    return 0;
  });
}

export function K_SEM_DEFINE(initial_count: number, count_limit: number): k_sem {
  const sem = {};
  return k_sem_init(sem, initial_count, count_limit) ? reject('count and limit', [initial_count, count_limit]) : sem;
}

export function k_sem_give(sem: k_sem): void {
  const state = checked(sem);
  deliverOverdue();
  critical(() => wakeFirst(state.waiters, 0) || (state.count < state.limit && state.count++));
}

/** Gives 0, or `-EAGAIN` after a time-out or a reset. With `K_NO_WAIT` it is 0 or `-EBUSY`, at once and not as a promise. */
export function k_sem_take(sem: k_sem, timeout: k_timeout_t): number | Promise<number> {
  const state = checked(sem);
  poll();
  if (isNoWait(timeout, 'time-out')) return tryTake(state) ? 0 : -EBUSY;
  forbidInInterrupt('k_sem_take');
  const end = endOf(timeout, 'time-out');
  return critical(() =>
    !isCancelled() && tryTake(state) ? Promise.resolve(0) : waitOrThrow(state.waiters, end, -EAGAIN).promise,
  );
}

export function k_sem_reset(sem: k_sem): void {
  const state = checked(sem);
  poll();
  critical(() => {
    state.count = 0;
    wakeAll(state.waiters, -EAGAIN);
  });
}

export function k_sem_count_get(sem: k_sem): number {
  poll();
  return checked(sem).count;
}
