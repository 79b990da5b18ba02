export {
  rtems_clock_get_ticks_per_second,
  rtems_clock_get_ticks_since_boot,
  rtems_clock_get_tod,
  rtems_clock_set,
  rtems_clock_tick,
} from '../firmware/api/rtems/clock.ts';
export type { rtems_interval, rtems_time_of_day } from '../firmware/api/rtems/clock.ts';
export * from '../firmware/api/rtems/event-names.ts';
export * from '../firmware/api/rtems/events.ts';
export * from '../firmware/api/rtems/status.ts';
export {
  RTEMS_SELF,
  RTEMS_YIELD_PROCESSOR,
  rtems_task_resume,
  rtems_task_self,
  rtems_task_suspend,
  rtems_task_wake_after,
} from '../firmware/api/rtems/tasks.ts';
export * from '../firmware/api/rtems/timers.ts';
