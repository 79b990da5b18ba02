/** The model of Zephyr's semaphores and sleeps. A time-out is a number of microseconds here. */
import type { Scheduler } from './scheduler.ts';

const EAGAIN = 11;
export const EBUSY = 16;

function semaphores(kernel: Scheduler) {
  const takeUnit = (sem) => sem.count > 0 && sem.count-- > 0;
  return {
    K_SEM_DEFINE: (count, limit) => ({ count, limit }),
    k_sem_count_get: (sem) => sem.count,
    k_sem_give(sem) {
      const [first] = kernel.waitsOn(sem);
      if (first) first.end(0);
      else sem.count = Math.min(sem.count + 1, sem.limit);
    },
    k_sem_reset(sem) {
      sem.count = 0;
      for (const wait of kernel.waitsOn(sem)) wait.end(-EAGAIN);
    },
    k_sem_take(sem, timeout) {
      if (!timeout) return takeUnit(sem) ? 0 : -EBUSY;
      const ready = () => takeUnit(sem) && { outcome: 0 };
      return kernel.wait(sem, { ready, due: kernel.now() + timeout, late: () => -EAGAIN });
    },
  };
}

function sleeps(kernel: Scheduler) {
  async function sleep(duration: number, unit: number) {
    const due = kernel.now() + duration;
    await kernel.wait('wakeup', { due });
    // What is left is worked out when the thread runs again.
    return due === Infinity ? -1 : Math.max(0, Math.ceil((due - kernel.now()) / unit));
  }
  return {
    k_sleep: (timeout) => sleep(timeout, 1000),
    k_usleep: (duration) => sleep(duration, 1),
    k_current_get: () => kernel.current.id,
    k_wakeup(id) {
      const wait = kernel.waitOf(kernel.living(id));
      if (wait?.on === 'wakeup') wait.end();
    },
  };
}

export function modelZephyr(kernel: Scheduler) {
  return { K_USEC: (micros) => micros, K_FOREVER: Infinity, ...semaphores(kernel), ...sleeps(kernel) };
}
