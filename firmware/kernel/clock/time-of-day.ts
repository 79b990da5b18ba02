/** Timers that are set by the time of day. When its offset from uptime steps, they move. */
import { critical, deadlineOf, labelOf, move, now, start, timerFrom } from '#engine';
import { kernel } from '../boot.ts';
import { reject } from '../checks.ts';
import { ONCE, PARKED, RELAY } from '../engine/contract.ts';
import type { Callback, Detail, Timer, TimerOptions } from '../engine/contract.ts';
import { slotAfter } from '../timers/inspect.ts';
import { refuse, slackOf } from '../timers/options.ts';
import { ignoreNextReport, setWallOffset, wallOffset, watchWallOffset } from './wall-offset.ts';

/** A date too far ahead to count down to waits here, until a step of the clock brings it closer. */
const FAR_AHEAD = 7e15;
/** A negative span tells `restart` that there is no delay to count again. */
const NO_SPAN = -1;

let listeners: (() => void)[] = [];

/** Microseconds since 1970. */
export function wallTime(): number {
  return Math.floor(now(true) + wallOffset());
}

/** Steps the kernel's and the platform's wall clock, so that it read `date` at uptime `time`. @seldom */
export function setWallTime(date: number, time: number): void {
  critical(() => {
    ignoreNextReport();
    kernel().hal.stepWallClock(date + now() - time);
  });
  // Outside, as it has a critical section of its own, and a small board's stack has no room for both.
  setWallOffset(date - time);
}

function deadlineFor(date: number, time: number): number {
  date -= wallOffset();
  return date < time ? time : date > FAR_AHEAD ? FAR_AHEAD : date;
}

/** Arms a time-of-day timer afresh, at uptime `time`. */
export function moveToDate(timer: number, date: number, time: number): void {
  move(timer, deadlineFor(date, time), time, NO_SPAN);
}

/** @seldom */
function moveDateTimers(): void {
  const time = now();
  const found: { timer: number; date: number }[] = [];
  // Plain loops, because this runs deep in the stack, below the application's call of `setTime`.
  for (let timer = timerFrom(0, true); timer; timer = timerFrom(slotAfter(timer), true)) {
    const date = (labelOf(timer) as Detail).date;
    if (date !== undefined && deadlineOf(timer) < PARKED) found.push({ timer, date });
  }
  // Dates that were stepped over all fall due now. Arming them by date keeps their order.
  found.sort((one, other) => ((one.date - other.date || one.timer - other.timer) < 0 ? -1 : 1));
  for (let index = 0; index < found.length; index++) moveToDate(found[index].timer, found[index].date, time);
}

function followStep(): void {
  critical(moveDateTimers);
  for (let index = 0, all = listeners; index < all.length; index++) all[index]();
}

/** Calls `listener` after each step of the time of day. Returns the function that removes it. @seldom */
export function onClockStep(listener: () => void): () => void {
  watchWallOffset(followStep);
  listeners = listeners.concat([listener]);
  return () => void (listeners = listeners.filter((other) => other !== listener));
}

export interface DateDetail extends Detail {
  run: Callback;
  date: number;
  /** It only starts the timer that runs the user's code, so its own expiry is not worth recording. */
  relays?: boolean;
}

/** Starts a timer for `detail.date`. Returns its handle, or 0 when there is no room. */
export function startAtDate(detail: DateDetail, slack: number): number {
  watchWallOffset(followStep);
  return critical(() =>
    start(deadlineFor(detail.date, now()), NO_SPAN, slack, detail.relays ? RELAY : ONCE, detail.run, detail),
  );
}

/**
 * A trim or an outside signal can take the time of day ahead of the platform's clock. A callback that then worked out
 * its next date from `Date.now()` would arrive at the one that has just come, so that clock is brought up to date first.
 * @seldom
 */
function bringPlatformUpTo(date: number): void {
  const hal = kernel().hal;
  if (hal.wallClock && hal.wallClock() < date) setWallTime(wallOffset(), 0);
}

/** Calls `callback` once, when the time of day reaches `date`, however the clock is set meanwhile. */
export function at(date: Date, callback: () => unknown, options?: TimerOptions): Timer {
  const time = (date && typeof date.getTime === 'function' ? date.getTime() : NaN) * 1000;
  // Not isNaN: on an RP2040, arithmetic turns NaN into Infinity.
  if (!isFinite(time)) reject('date', date);
  const slack = slackOf(callback, options);
  const run = (): unknown => {
    bringPlatformUpTo(time);
    return callback();
  };
  return (startAtDate({ name: options && options.name, run, date: time }, slack) || refuse()) as Timer;
}

/** The time of day that `at` goes by. It follows the tick source and its trim. */
export function timeOfDay(): Date {
  return new Date(Math.floor(wallTime() / 1000));
}
