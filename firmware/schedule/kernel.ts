/** All that schedules use of the kernel. */
import { deadlineOf, labelOf } from '#engine';
import { PARKED } from '../kernel/engine/contract.ts';
import type { Detail } from '../kernel/engine/contract.ts';

export { stop, uptime } from '#engine';
export { onShutdown, perBoot } from '../kernel/boot.ts';
export { checkTime, fail, reject } from '../kernel/checks.ts';
export { onClockStep, startAtDate, wallTime } from '../kernel/clock/time-of-day.ts';
export type { Duration } from '../kernel/clock/units.ts';
export { report } from '../kernel/errors.ts';
export { refuse } from '../kernel/timers/options.ts';

/** Gives a timer that the console has stopped another date, for when it is restarted. Returns false for any other timer. */
export function redateStopped(timer: number, date: number): boolean {
  if (deadlineOf(timer) < PARKED) return false;
  (labelOf(timer) as Detail).date = date;
  return true;
}
