import type { Duration } from '../firmware/kernel/clock/units.ts';
import { awaitEdge } from '../firmware/kernel/tasks/edges.ts';
import type { Edge, EdgeOptions } from '../firmware/kernel/tasks/edges.ts';
import { supervise } from '../firmware/kernel/tasks/watchdog.ts';
import type { CheckIn, Watchdog } from '../firmware/kernel/tasks/watchdog.ts';
import type { Pin } from '../hal/espruino/globals.ts';
import { enableHardwareWatchdog } from '../hal/espruino/watchdog.ts';
import { checkPin, watchEdges } from '../hal/espruino/watches.ts';

export { isr, restart, uptime } from '#engine';
export { boot, shutdown } from '../firmware/kernel/boot.ts';
export type { BootOptions } from '../firmware/kernel/boot.ts';
export { at, timeOfDay } from '../firmware/kernel/clock/time-of-day.ts';
export { hours, hz, minutes, ms, seconds, us } from '../firmware/kernel/clock/units.ts';
export type { Timer, TimerOptions } from '../firmware/kernel/engine/contract.ts';
export { cancelTask, join } from '../firmware/kernel/tasks/cancellation.ts';
export { sleep } from '../firmware/kernel/tasks/sleep.ts';
export { spawn } from '../firmware/kernel/tasks/tasks.ts';
export type { TaskOptions } from '../firmware/kernel/tasks/tasks.ts';
export { ticker } from '../firmware/kernel/tasks/ticker.ts';
export type { Ticker } from '../firmware/kernel/tasks/ticker.ts';
export { withTimeout } from '../firmware/kernel/tasks/time-limit.ts';
export { isRunning, nextExpiry, pause, remaining, resume, retime } from '../firmware/kernel/timers/control.ts';
export { debounce } from '../firmware/kernel/timers/debounce.ts';
export type { Trigger } from '../firmware/kernel/timers/debounce.ts';
export { after, cancel, every } from '../firmware/kernel/timers/timers.ts';
export type { PeriodicOptions } from '../firmware/kernel/timers/timers.ts';
export type { CheckIn, Duration, Edge, EdgeOptions, Watchdog };

/** Starts the board's watchdog, and feeds it while every registered task checks in on time. */
export function startWatchdog(timeout: Duration): Watchdog {
  return supervise(timeout, enableHardwareWatchdog);
}

/** Resolves at the pin's next edge, or to `undefined` once the time-out has passed. */
export function waitForEdge(pin: Pin, options?: EdgeOptions): Promise<Edge | undefined> {
  checkPin(pin);
  return awaitEdge((edge, settling, listener) => watchEdges(pin, edge, settling, listener), options);
}
