/** Calendar arithmetic in UTC. Espruino has no `Date.UTC`, and its `Date` follows the board's time zone. */
import { isWhole } from './checks.ts';

export interface CalendarTime {
  year: number;
  month: number;
  day: number;
  hour: number;
  minute: number;
  second: number;
}

/** Days from 1970 to the first of a month, which may be the 13th. Right from 1901 to 2099. */
function daysBefore(year: number, month: number): number {
  // With the year beginning in March, the leap day is the last, and month lengths follow a pattern.
  const early = month < 3 ? 1 : 0;
  return Math.floor((year - early - 1968) * 365.25) + Math.floor((month + early * 12 - 3) * 30.6 + 0.5) - 671;
}

/** Microseconds since 1970, or NaN if a field is out of range. */
export function toDate(time: CalendarTime): number {
  const first = daysBefore(time.year, time.month);
  return isWhole(time.year, 1970, 2099) &&
    isWhole(time.month, 1, 12) &&
    isWhole(time.day, 1, daysBefore(time.year, time.month + 1) - first) &&
    isWhole(time.hour, 0, 23) &&
    isWhole(time.minute, 0, 59) &&
    isWhole(time.second, 0, 59)
    ? ((((first + time.day - 1) * 24 + time.hour) * 60 + time.minute) * 60 + time.second) * 1e6
    : NaN;
}

export function fromDate(date: number): CalendarTime {
  const fields = new Date(Math.floor(date / 1e6) * 1000).toISOString().split(/[^0-9]/).map(parseFloat);
  return { year: fields[0], month: fields[1], day: fields[2], hour: fields[3], minute: fields[4], second: fields[5] };
}
