/** All that schedules use of the kernel. */
import { deadlineOf, labelOf, now, start } from '#engine';
import { PARKED, RELAY } from '../kernel/engine/contract.ts';
import type { Detail } from '../kernel/engine/contract.ts';

export { stop, uptime } from '#engine';
export { onShutdown, perBoot } from '../kernel/boot.ts';
export { checkTime, fail, reject } from '../kernel/checks.ts';
export { onClockStep, startAtDate, wallTime } from '../kernel/clock/time-of-day.ts';
export type { Duration } from '../kernel/clock/units.ts';
export { report } from '../kernel/errors.ts';
export { refuse } from '../kernel/timers/options.ts';

/** Calls `job` from a timer that is due at once, or directly if there is no room for one. */
export function soon(job: () => void): void {
  if (!start(now(), 0, 0, RELAY, job, undefined)) job();
}

/** Gives a timer that the console has stopped another date, for when it is restarted. Returns false for any other timer. */
export function redateStopped(timer: number, date: number): boolean {
  if (deadlineOf(timer) < PARKED) return false;
  (labelOf(timer) as Detail).date = date;
  return true;
}
