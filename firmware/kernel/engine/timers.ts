/** Starts, moves and stops timers. */
import { ROUND_UP } from '../../../hal/hal.ts';
import { ONCE, PARKED } from './contract.ts';
import type { Callback, Checked, Label, Mode, Starter, Timer, Turn } from './contract.ts';
import { clearAlarmIfIdle, mask, maskAndRead, now, unmask } from './pass.ts';
import { NOT_QUEUED, requeue } from './queue.ts';
import { enter, find, release } from './table.ts';
import type { Entry } from './table.ts';
import type { Duration } from '../clock/units.ts';

/** Ends the caller's critical section. */
function add(entry: Entry): number {
  if (enter(entry)) requeue(entry);
  unmask(entry.id ? entry.rank + (entry.slack || 0) : undefined);
  return entry.id;
}

function createEntry(time: number, span: number, run: Callback | Turn): Entry {
  return { rank: Math.floor(time + ROUND_UP), turn: 0, at: NOT_QUEUED, run, id: 0, span, base: time + ROUND_UP };
}

/**
 * Starts a timer that is first due at `time`. Returns its handle, or 0 when there is no room. `since` is when it
 * counts from, if that is not one span before.
 */
export function start(
  time: number,
  span: number,
  slack: number,
  mode: Mode,
  run: Callback | Turn,
  label?: Label,
  since?: number,
): number {
  const entry = createEntry(time, span, run);
  if (mode !== ONCE) {
    entry.mode = mode;
    entry.laps = 0;
  }
  if (slack) entry.slack = slack;
  if (label) entry.label = label;
  if (since !== undefined) entry.since = since;
  mask();
  return add(entry);
}

/** Returns `after`. It takes ordinary arguments itself, and leaves the rest, and any refusal, to `checked`. */
export function quickAfter<Options>(checked: Checked<() => unknown, Options>): Starter<() => unknown, Options> {
  // The shift is the cheapest test for a valid delay. It passes whole microseconds up to 71 minutes.
  return (delay, callback, options) =>
    ((!options &&
      typeof callback === 'function' &&
      delay === delay >>> 0 &&
      add(createEntry(maskAndRead() + delay, delay, callback))) as Timer) || checked(delay, callback, options, now());
}

/** The same for `every`, which is called too seldom for that to pay in TypeScript. */
export function quickEvery<Options>(checked: Checked<Callback, Options>): Starter<Callback, Options> {
  return (period, callback, options) => checked(period, callback, options, now());
}

/** Ends the caller's critical section. */
function rearm(entry: Entry, time: number, since: number): void {
  entry.since = since;
  entry.losing = entry.mark = undefined;
  // One statement, so that an interrupt cannot come between the three. A parked time has no room for a fraction.
  entry.rank = Math.floor((entry.base = time + (time < PARKED ? ROUND_UP : 0) + (entry.laps = 0)));
  requeue(entry);
  unmask(entry.rank + (entry.slack || 0));
}

/** Arms a running timer afresh for `time`, as if it had been started at `since`. A stale handle changes nothing. */
export function move(handle: number, time: number, since: number, span: number): void {
  mask();
  const entry = find(handle);
  if (!entry) return unmask();
  entry.span = span;
  rearm(entry, time, since);
}

/**
 * Counts a timer's delay or period again from now. Returns false, and changes nothing, for a timer that has finished
 * and for a time-of-day timer.
 */
export function restart(timer: Timer): boolean {
  if (!find(timer)) return false;
  const time = maskAndRead();
  const entry = find(timer);
  if (entry && entry.span >= 0) rearm(entry, time + entry.span, time);
  else unmask();
  return !!entry && entry.span >= 0;
}

/** Stops a timer, and returns whether it was running. */
export function stop(handle: number): boolean {
  mask();
  const entry = find(handle);
  if (entry) {
    release(entry);
    clearAlarmIfIdle();
  }
  unmask();
  return !!entry;
}

/** Whole microseconds since boot. It never steps. */
export function uptime(): Duration {
  return Math.floor(now(true)) as Duration;
}
