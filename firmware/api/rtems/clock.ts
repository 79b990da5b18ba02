/** The part of RTEMS's Clock Manager that timers depend on. */
import { fromDate, toDate } from '../../kernel/clock/calendar.ts';
import type { CalendarTime } from '../../kernel/clock/calendar.ts';
import { isObject, isWhole } from '../../kernel/checks.ts';
import { asDeadline, currentTick, feedOneTick, tickAt, tickBoundary, tickRate } from '../../kernel/clock/ticks.ts';
import { setWallTime, wallTime } from '../../kernel/clock/time-of-day.ts';
import { catchUp, state } from './state.ts';
import {
  RTEMS_INCORRECT_STATE,
  RTEMS_INVALID_ADDRESS,
  RTEMS_INVALID_CLOCK,
  RTEMS_NOT_DEFINED,
  RTEMS_SUCCESSFUL,
} from './status.ts';
import type { Out, rtems_status_code } from './status.ts';

export type rtems_interval = number;

export interface rtems_time_of_day extends CalendarTime {
  ticks: number;
}

/** Microseconds since 1970, without the ticks, or 0 for a time that is not valid. */
export function dateOf(time: rtems_time_of_day): number {
  return (isWhole(time.year, 1988, 2099) && isWhole(time.ticks, 0, tickRate() - 1) && toDate(time)) || 0;
}

export function rtems_clock_set(time: rtems_time_of_day | null): rtems_status_code {
  if (!isObject(time)) return RTEMS_INVALID_ADDRESS;
  const date = dateOf(time);
  if (!date) return RTEMS_INVALID_CLOCK;
  catchUp();
  // Each second begins with a tick, at the very microsecond at which that tick's interval timers are due.
  const firstTick = tickBoundary(-time.ticks);
  const start = asDeadline(firstTick);
  setWallTime(date, start);
  state().lead = start - firstTick;
  // The timers that the step has made due fire inside the call.
  catchUp();
  return RTEMS_SUCCESSFUL;
}

export function rtems_clock_get_tod(time: Out<rtems_time_of_day> | null): rtems_status_code {
  if (!isObject(time)) return RTEMS_INVALID_ADDRESS;
  if (state().lead === undefined) return RTEMS_NOT_DEFINED;
  const date = wallTime();
  const value = fromDate(date) as rtems_time_of_day;
  value.ticks = tickAt(date - Math.floor(date / 1e6) * 1e6 + state().lead!);
  time.value = value;
  return RTEMS_SUCCESSFUL;
}

export const rtems_clock_get_ticks_since_boot: () => rtems_interval = currentTick;

export const rtems_clock_get_ticks_per_second: () => rtems_interval = tickRate;

export function rtems_clock_tick(): rtems_status_code {
  return feedOneTick() ? RTEMS_SUCCESSFUL : RTEMS_INCORRECT_STATE;
}
