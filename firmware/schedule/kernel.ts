/** All that schedules use of the kernel. */
export { stop, uptime } from '#engine';
export { onShutdown, perBoot } from '../kernel/boot.ts';
export { checkTime, fail, reject } from '../kernel/checks.ts';
export { onClockStep, startAtDate, wallTime } from '../kernel/clock/time-of-day.ts';
export type { Duration } from '../kernel/clock/units.ts';
export { report } from '../kernel/errors.ts';
export { refuse } from '../kernel/timers/options.ts';
