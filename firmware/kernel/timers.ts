/** The native API's timers: argument checks and options over the core. */
import { BURST, MAX_SLACK, ONCE } from '../../hal/queue-format.ts';
import type { Mode } from '../../hal/queue-format.ts';
import { checkTime, reject } from './checks.ts';
import { mask, now, poll, refuse, reschedule, start, stop, unmask } from './core.ts';
import type { Callback } from './core.ts';
import { deadlineOf, spanOf } from './queue.ts';
import { MAX_DURATION } from './units.ts';
import type { Duration } from './units.ts';

declare const handle: unique symbol;

/** An integer that names one timer. Once that timer has finished it names nothing. */
export type Timer = number & { readonly [handle]: 'timer' };

export interface TimerOptions {
  /** Shown by the console and with errors. */
  name?: string;
  /** How late the timer may run in order to share a wake-up. */
  slack?: Duration;
}

export interface PeriodicOptions extends TimerOptions {
  /** The delay before the first call. The default is one period. */
  first?: Duration;
  /** After a stall: make every call (the default), drop the missed ones, or restart the period. */
  missed?: 'burst' | 'skip' | 'delay';
}

/** Deadlines from here up belong to timers that the console has stopped, and never come. */
export const PARKED = 8e15;

/** Checks the callback and the options that all native timers have. Returns the slack to store. */
export function checkOptions(callback: unknown, options: TimerOptions): number {
  if (typeof callback !== 'function') reject('callback', callback);
  if (typeof options !== 'object') reject('options', options);
  if (options.name !== undefined && typeof options.name !== 'string') reject('name', options.name);
  return options.slack === undefined ? 0 : Math.min(checkTime(options.slack, 'slack', 0), MAX_SLACK) | 0;
}

function startWith(delay: number, span: number, mode: Mode, callback: Callback, options: TimerOptions): Timer {
  let slack = checkOptions(callback, options);
  // Slack must not make a timer miss the very periods that these modes would then drop.
  if (mode > BURST) slack = Math.min(slack, span / 2) | 0;
  const action = options.name ? { run: callback, name: options.name } : callback;
  return (start(now() + delay, span, slack, mode, action) || refuse()) as Timer;
}

/** Calls `callback` once, no sooner than `delay` from now. */
export function after(delay: Duration, callback: () => unknown, options?: TimerOptions): Timer {
  // The plain case is spelled out, as two more calls would add a quarter to its cost on a board.
  return !options && typeof callback === 'function' && typeof delay === 'number' && delay >= 0 && delay <= MAX_DURATION
    ? ((start(now() + delay, delay, 0, ONCE, callback) || refuse()) as Timer)
    : startWith(checkTime(delay, 'delay', 0), delay, ONCE, callback, options || {});
}

/** Calls `callback` once a period, without drift. Its argument counts the periods missed since the last call. */
export function every(period: Duration, callback: Callback, options?: PeriodicOptions): Timer {
  options = options || {};
  checkTime(period, 'period', 1);
  const mode = options.missed === undefined ? BURST : ['burst', 'skip', 'delay'].indexOf(options.missed) + BURST;
  if (!mode) reject('missed', options.missed);
  const first = options.first === undefined ? period : checkTime(options.first, 'first', 0);
  return startWith(first, period, mode as Mode, callback, options);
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
