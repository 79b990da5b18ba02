/** All that schedules use of the kernel. */
export { onShutdown, perBoot } from '../kernel/boot.ts';
export { checkTime, fail, reject } from '../kernel/checks.ts';
export { refuse, report, stop } from '../kernel/core.ts';
export { onClockStep, startAtDate, wallTime } from '../kernel/time-of-day.ts';
export { uptime } from '../kernel/timers.ts';
export type { Duration } from '../kernel/units.ts';
