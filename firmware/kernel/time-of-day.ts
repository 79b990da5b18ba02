/** The time of day is uptime plus an offset. When the offset steps, the timers set by it move. */
import { ONCE } from '../../hal/queue-format.ts';
import { reject } from './checks.ts';
import { critical, hal, now, refuse, reschedule, start } from './core.ts';
import type { Detail } from './core.ts';
import { forEachTimer } from './inspect.ts';
import { deadlineOf } from '#queue';
import { slackOf } from './options.ts';
import { PARKED } from './timers.ts';
import type { Timer, TimerOptions } from './timers.ts';

/** A date too far ahead to count down to waits here, until a step of the clock brings it closer. */
const FAR_AHEAD = 7e15;
/** A negative span tells `restart` that there is no delay to count again. */
const NO_SPAN = -1;

let offset = 0;
let listeners: (() => void)[] = [];
/** Set by the first time-of-day timer, so that a program without one carries no code for them. */
let onStep: (() => void) | undefined;

function setOffset(value: number): void {
  offset = value;
  if (onStep) onStep();
  listeners.slice().forEach((listener) => listener());
}

/** Calls `listener` after each step of the time of day. Returns the function that removes it. */
export function onClockStep(listener: () => void): () => void {
  listeners.push(listener);
  return () => void (listeners = listeners.filter((other) => other !== listener));
}

/** The HAL's report of the wall clock. The report is a little old, so the offset errs on the late side. */
export function followWallClock(time: number): void {
  setOffset(time - now());
}

/** Microseconds since 1970. */
export function wallTime(): number {
  return Math.floor(now(true) + offset);
}

/** Steps the kernel's and the platform's wall clock, so that it read `date` at uptime `time`. */
export function setWallTime(date: number, time: number): void {
  critical(() => {
    hal.stepWallClock(date + now() - time);
    setOffset(date - time);
  });
}

function deadlineFor(date: number, time: number): number {
  return Math.max(time, Math.min(date - offset, FAR_AHEAD));
}

function moveDateTimers(): void {
  critical(() => {
    const time = now();
    const found: { timer: number; date: number }[] = [];
    forEachTimer((timer, detail) => {
      if (detail.date !== undefined && deadlineOf(timer) < PARKED) found.push({ timer, date: detail.date });
    });
    // Dates that were stepped over all fall due now. Arming them by date keeps their order.
    found.sort((one, other) => ((one.date - other.date || one.timer - other.timer) < 0 ? -1 : 1));
    found.forEach((entry) => reschedule(entry.timer, deadlineFor(entry.date, time)));
  });
}

/** Starts a timer for `detail.date`. Returns its handle, or 0 when there is no room. */
export function startAtDate(detail: Detail & { date: number }, slack: number): number {
  onStep = moveDateTimers;
  return critical(() => start(deadlineFor(detail.date, now()), NO_SPAN, slack, ONCE, detail));
}

/** Calls `callback` once, when the time of day reaches `date`, however the clock is set meanwhile. */
export function at(date: Date, callback: () => unknown, options?: TimerOptions): Timer {
  const millis = date && typeof date.getTime === 'function' ? date.getTime() : NaN;
  // Not isNaN: on an RP2040, arithmetic turns NaN into Infinity.
  if (!isFinite(millis)) reject('date', date);
  const slack = slackOf(callback, options);
  return (startAtDate({ run: callback, name: options && options.name, date: millis * 1000 }, slack) ||
    refuse()) as Timer;
}

/** The time of day that `at` goes by. It follows the tick source and its trim, which `new Date()` does not. */
export function timeOfDay(): Date {
  return new Date(Math.floor(wallTime() / 1000));
}
