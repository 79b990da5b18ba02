/** The native API's timers: argument checks and options over the core. */
import { BURST } from '../../hal/queue-format.ts';
import type { Mode } from '../../hal/queue-format.ts';
import { checkTime, reject } from './checks.ts';
import { mask, now, poll, refuse, reschedule, start, stop, unmask } from './core.ts';
import type { Callback, Timer } from './core.ts';
import { actionOf, slackOf } from './options.ts';
import type { TimerOptions } from './options.ts';
import { deadlineOf, spanOf } from '#queue';
import type { Duration } from './units.ts';

export { after } from './core.ts';
export type { Timer, TimerOptions };

export interface PeriodicOptions extends TimerOptions {
  /** The delay before the first call. The default is one period. */
  first?: Duration;
  /** After a stall: make every call (the default), drop the missed ones, or restart the period. */
  missed?: 'burst' | 'skip' | 'delay';
}

/** Deadlines from here up belong to timers that the console has stopped, and never come. */
export const PARKED = 8e15;

/** Calls `callback` once a period, without drift. Its argument counts the periods missed since the last call. */
export function every(period: Duration, callback: Callback, options?: PeriodicOptions): Timer {
  // The checks take milliseconds on a board, and the phase must not depend on them.
  const begun = now();
  options = options || {};
  checkTime(period, 'period', 1);
  const mode = options.missed === undefined ? BURST : ['burst', 'skip', 'delay'].indexOf(options.missed) + BURST;
  if (!mode) reject('missed', options.missed);
  const first = options.first === undefined ? period : checkTime(options.first, 'first', 0);
  let slack = slackOf(callback, options);
  // Slack must not make a timer miss the very periods that these modes would then drop.
  if (mode > BURST) slack = Math.min(slack, period / 2) | 0;
  return (start(begun + first, period, slack, mode as Mode, actionOf(callback, options)) || refuse()) as Timer;
}

/** Stops a timer. Returns false if it had finished already. */
export const cancel: (timer: Timer) => boolean = stop;

/**
 * Counts a timer's delay or period again from now. Returns false, and changes nothing, for a timer
 * that has finished and for a time-of-day timer.
 */
export function restart(timer: Timer): boolean {
  mask();
  const span = spanOf(timer);
  if (span >= 0) reschedule(timer, now() + span);
  unmask();
  return span >= 0;
}

/** The time until a timer is next due, or 0 if it is not running. */
export function remaining(timer: Timer): Duration {
  const time = Math.floor(poll());
  const deadline = deadlineOf(timer);
  return (deadline > time && deadline < PARKED ? deadline - time : 0) as Duration;
}

/** Whole microseconds since boot. It never steps. */
export function uptime(): Duration {
  return Math.floor(now(true)) as Duration;
}
