/** Calendar arithmetic in UTC. Espruino has no `Date.UTC`, and its `Date` follows the board's time zone. */
import { isWhole } from '../checks.ts';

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
  return Math.floor((month < 3 ? year - 1 : year) * 365.25) + Math.round(((month + 9) % 12) * 30.6) - 719483;
}

/** Microseconds since 1970, or NaN if a field is out of range. */
export function toDate(time: CalendarTime): number {
  // Each field is tested, as a NaN would not carry through: on the RP2040, arithmetic turns it into Infinity.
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
  const text = new Date(Math.floor(date / 1e6) * 1000).toISOString();
  const field = (index: number): number => parseFloat(text.slice(index));
  return { year: field(0), month: field(5), day: field(8), hour: field(11), minute: field(14), second: field(17) };
}
