/**
 * Reads and changes a timer that is running. A paused timer is moved to a time that never comes, as if the present were
 * `PARKED`, so its handle and its callback stay as they are.
 */
import { critical, deadlineOf, firstDeadline, labelOf, modeOf, move, now, poll, sinceOf, spanOf } from '#engine';
import { ROUND_UP } from '../../../hal/hal.ts';
import { checkTime } from '../checks.ts';
import { moveToDate } from '../clock/time-of-day.ts';
import type { Duration } from '../clock/units.ts';
import { detailIn, PARKED, PERIODIC } from '../engine/contract.ts';
import type { Timer } from '../engine/contract.ts';

/** The most that a paused timer can have left, about 28 years, so that its deadline stays a whole number. */
const LONGEST_PAUSED = 9e14;
/** A date too far ahead to count down to is no expiry yet. */
const FAR_AHEAD = 7e15;

/** Arms a running timer afresh for `time`. The caller holds a critical section. */
export function reschedule(timer: number, time: number): void {
  move(timer, time, now(), spanOf(timer));
}

/** Moves a timer's deadline to `time`, and its last expiry along with it. */
function shift(timer: Timer, time: number): void {
  move(timer, time, Math.max(0, sinceOf(timer) + time - deadlineOf(timer)), spanOf(timer));
}

/** The time until a timer is next due, or 0 if it has finished. A paused timer keeps what it had left. */
export function remaining(timer: Timer): Duration {
  const time = Math.floor(poll());
  const deadline = deadlineOf(timer);
  return (deadline >= PARKED ? deadline - PARKED : Math.max(0, deadline - time)) as Duration;
}

/** False once a timer has finished, and while it is paused. */
export function isRunning(timer: Timer): boolean {
  poll();
  const deadline = deadlineOf(timer);
  return deadline >= 0 && deadline < PARKED;
}

/** The time until the earliest timer is due, or Infinity if there is none. */
export function nextExpiry(): Duration {
  const time = Math.floor(poll());
  const deadline = firstDeadline();
  return (deadline < FAR_AHEAD ? Math.max(0, deadline - time) : Infinity) as Duration;
}

/** Holds a timer, with the time that it has left. Returns false if it had finished, or was paused already. */
export function pause(timer: Timer): boolean {
  return critical(() => {
    const deadline = deadlineOf(timer);
    if (deadline < 0 || deadline >= PARKED) return false;
    shift(timer, PARKED + Math.min(Math.max(0, deadline - Math.floor(now())), LONGEST_PAUSED));
    return true;
  });
}

/** Lets a paused timer go on. One from `at` is due at its date, as before. Returns false if it was not paused. */
export function resume(timer: Timer): boolean {
  return critical(() => {
    const left = deadlineOf(timer) - PARKED;
    if (left < 0) return false;
    const date = detailIn(labelOf(timer)).date;
    if (date === undefined) shift(timer, Math.ceil(now()) + left);
    else moveToDate(timer, date, now());
    return true;
  });
}

/**
 * Gives a timer another period or delay. It is next due that long after its last expiry, or its start, or at once if
 * that has passed. Returns false, and changes nothing, for a timer that has finished and for one from `at`.
 */
export function retime(timer: Timer, period: Duration): boolean {
  return critical(() => {
    checkTime(period, 'period', spanOf(timer) >= 0 && modeOf(timer) & PERIODIC ? 1 : 0);
    if (spanOf(timer) < 0) return false;
    const since = sinceOf(timer);
    const isPaused = deadlineOf(timer) >= PARKED;
    move(
      timer,
      isPaused
        ? PARKED + Math.min(Math.max(since - PARKED + Math.floor(period + ROUND_UP), 0), LONGEST_PAUSED)
        : Math.max(since + period, now()),
      since,
      period,
    );
    return true;
  });
}
