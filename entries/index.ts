import type { Duration } from '../firmware/kernel/units.ts';
import { supervise } from '../firmware/kernel/watchdog.ts';
import type { Watchdog } from '../firmware/kernel/watchdog.ts';
import { enableHardwareWatchdog } from '../hal/espruino/watchdog.ts';

export { boot } from '../firmware/kernel/boot.ts';
export type { BootOptions } from '../firmware/kernel/boot.ts';
export { isr } from '../firmware/kernel/core.ts';
export { spawn } from '../firmware/kernel/tasks.ts';
export type { TaskOptions } from '../firmware/kernel/tasks.ts';
export { at, timeOfDay } from '../firmware/kernel/time-of-day.ts';
export { after, cancel, every, remaining, restart, uptime } from '../firmware/kernel/timers.ts';
export type { PeriodicOptions, Timer, TimerOptions } from '../firmware/kernel/timers.ts';
export { hours, hz, minutes, ms, seconds, us } from '../firmware/kernel/units.ts';
export { sleep, withTimeout } from '../firmware/kernel/waiting.ts';
export type { Duration, Watchdog };

/** Starts the board's watchdog, and feeds it while every registered task checks in on time. */
export function startWatchdog(timeout: Duration): Watchdog {
  return supervise(timeout, enableHardwareWatchdog);
}
