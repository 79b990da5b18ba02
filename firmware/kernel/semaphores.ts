/** Counting semaphores. Waiters are served in the order in which they came. */
import { settings } from './boot.ts';
import { critical } from './core.ts';
import { wait } from './waiting.ts';
import type { Wake } from './waiting.ts';

export interface Semaphore {
  count: number;
  waiters: Wake[];
  /** The kernel that the waiters belong to. */
  kernel?: unknown;
}

export function createSemaphore(): Semaphore {
  return { count: 0, waiters: [] };
}

/** A semaphore outlives a boot, and its waiters do not. A unit given to one of them would be lost. */
function waitersOf(semaphore: Semaphore): Wake[] {
  if (semaphore.kernel !== settings) semaphore.waiters = [];
  semaphore.kernel = settings;
  return semaphore.waiters;
}

/** A waiter gets the unit directly, so that nobody can take it before that task runs. */
export function give(semaphore: Semaphore): void {
  critical(() => {
    const wake = waitersOf(semaphore).shift();
    if (wake) wake();
    else semaphore.count++;
  });
}

export function tryTake(semaphore: Semaphore): boolean {
  return critical(() => semaphore.count > 0 && semaphore.count-- > 0);
}

/**
 * Waits for the next `give`, and resolves to false if `deadline` comes first. Returns nothing when
 * there is no room for the timer. The caller holds a critical section from its `tryTake` to here.
 */
export function awaitGive(semaphore: Semaphore, deadline?: number): Promise<boolean> | undefined {
  const waiters = waitersOf(semaphore);
  const waiting = wait(deadline, () => waiters.splice(waiters.indexOf(waiting!.wake), 1));
  if (waiting) waiters.push(waiting.wake);
  return waiting && waiting.promise;
}
