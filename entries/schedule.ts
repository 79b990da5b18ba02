import type { Platform } from '../firmware/schedule/platform.ts';
import { startSchedule } from '../firmware/schedule/schedule.ts';
import type { Schedule, ScheduleOptions } from '../firmware/schedule/schedule.ts';
import { board } from '../hal/espruino/services.ts';

export { isClockSet } from '../firmware/schedule/job.ts';
export type { Schedule, ScheduleOptions };

/** Calls `callback` at each local time that the cron `pattern` matches, such as `30 6 * * mon-fri`, with the time that was due. */
export function schedule(pattern: string, callback: (due: Date) => unknown, options?: ScheduleOptions): Schedule {
  return startSchedule(board() as Platform, pattern, callback, options || {});
}
