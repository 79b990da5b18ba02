/** Counting semaphores. Waiters are served in the order in which they came. */
import { critical } from '#engine';
import { wait, wakeFirst } from './wait.ts';
import type { Wait } from './wait.ts';

export interface Semaphore {
  count: number;
  waiters: Wait<boolean>[];
}

export function createSemaphore(): Semaphore {
  return { count: 0, waiters: [] };
}

/** A waiter gets the unit directly, so that nobody can take it before that task runs. */
export function give(semaphore: Semaphore): void {
  critical(() => wakeFirst(semaphore.waiters, true) || semaphore.count++);
}

export function tryTake(semaphore: Semaphore): boolean {
  return critical(() => semaphore.count > 0 && semaphore.count-- > 0);
}

/**
 * Waits for the next `give`, and resolves to false if `deadline` comes first. Returns nothing when
 * there is no room for the timer. The caller holds a critical section from its `tryTake` to here.
 */
export function awaitGive(semaphore: Semaphore, deadline?: number): Promise<boolean> | undefined {
  const waiting = wait(semaphore.waiters, deadline, false);
  return waiting && waiting.promise;
}
