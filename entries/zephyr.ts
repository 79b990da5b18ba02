export * from '../firmware/api/zephyr/clock.ts';
export * from '../firmware/api/zephyr/delayable.ts';
export * from '../firmware/api/zephyr/errno.ts';
export * from '../firmware/api/zephyr/semaphores.ts';
export * from '../firmware/api/zephyr/threads.ts';
export {
  K_FOREVER,
  K_HOURS,
  K_MINUTES,
  K_MSEC,
  K_NO_WAIT,
  K_SECONDS,
  K_TICKS,
  K_TICKS_FOREVER,
  K_TIMEOUT_ABS_MS,
  K_TIMEOUT_ABS_SEC,
  K_TIMEOUT_ABS_TICKS,
  K_TIMEOUT_ABS_US,
  K_USEC,
} from '../firmware/api/zephyr/timeouts.ts';
export type { k_timeout_t } from '../firmware/api/zephyr/timeouts.ts';
export * from '../firmware/api/zephyr/timers.ts';
export { K_WORK_DEFINE, k_work_submit } from '../firmware/api/zephyr/work.ts';
export type { k_work } from '../firmware/api/zephyr/work.ts';
