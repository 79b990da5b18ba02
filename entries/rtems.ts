export {
  RTEMS_YIELD_PROCESSOR,
  rtems_clock_get_ticks_per_second,
  rtems_clock_get_ticks_since_boot,
  rtems_clock_get_tod,
  rtems_clock_set,
  rtems_clock_tick,
  rtems_task_wake_after,
} from '../firmware/api/rtems/clock.ts';
export type { rtems_interval, rtems_time_of_day } from '../firmware/api/rtems/clock.ts';
export * from '../firmware/api/rtems/status.ts';
export * from '../firmware/api/rtems/timers.ts';
