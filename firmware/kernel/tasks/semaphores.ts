/** Counting semaphores. Waiters are served in the order in which they came. */
import { critical } from '#engine';
import { wakeFirst } from './wait.ts';
import type { Wait } from './wait.ts';

export interface Semaphore {
  count: number;
  /** One that is given a unit resolves to 0, which is success in every API. */
  waiters: Wait<number>[];
}

export function createSemaphore(): Semaphore {
  return { count: 0, waiters: [] };
}

/** A waiter gets the unit directly, so that nobody can take it before that task runs. */
export function give(semaphore: Semaphore): void {
  critical(() => wakeFirst(semaphore.waiters, 0) || semaphore.count++);
}

export function tryTake(semaphore: Semaphore): boolean {
  return critical(() => semaphore.count > 0 && semaphore.count-- > 0);
}
