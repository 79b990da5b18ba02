/**
 * Finds the next reading of a clock that a pattern matches. A reading is a date and time with no zone, as seconds
 * since 1970. The search jumps from field to field, so its cost hardly depends on how far away the match is.
 */
import type { Pattern } from './pattern.ts';

const DAY = 86400;
const MEAN_MONTH_DAYS = 30.436875;
/** 1 January 1970 was a Thursday. */
const FIRST_WEEKDAY = 4;

/** The first allowed value from `from` on, or a number beyond every field's range. */
function nextAllowed(field: string, from: number): number {
  const value = field.indexOf('1', from);
  return value < 0 ? 99 : value;
}

/** The day on which a month begins. Both count from January 1970. */
function firstDayOf(month: number): number {
  // With the year beginning in March, the leap day is the last, and month lengths follow a pattern.
  const year = 1969 + Math.floor((month + 10) / 12);
  const century = Math.floor(year / 100);
  return year * 365 + (year >> 2) - century + (century >> 2) + Math.round(((month + 10) % 12) * 30.6) - 719468;
}

/** The first matching day from `day` on. The parser has made sure that there is one: 29 February takes nine turns at most. */
function nextDay(pattern: Pattern, day: number): number {
  // The estimate is this month or the one before.
  for (let month = Math.floor((day - 3) / MEAN_MONTH_DAYS); ; month++) {
    const ofYear = (month % 12) + 1;
    month += Math.min(nextAllowed(pattern.months, ofYear), pattern.months.indexOf('1') + 12) - ofYear;
    const first = firstDayOf(month);
    const from = Math.max(day, first);
    const weekday = (from + FIRST_WEEKDAY) % 7;
    const found = Math.min(
      first + nextAllowed(pattern.dates, from - first + 1) - 1,
      from + nextAllowed(pattern.weekdays, weekday) - weekday,
    );
    if (found < firstDayOf(month + 1)) return found;
  }
}

/** The first matching second of a day from `time` on. It is a day or more if none is left. */
function nextTime(pattern: Pattern, time: number): number {
  const hour = Math.floor(time / 3600);
  const minute = Math.floor(time / 60) % 60;
  const firstSecond = pattern.seconds.indexOf('1');
  if (pattern.hours.charAt(hour) === '1') {
    const second = pattern.minutes.charAt(minute) === '1' ? pattern.seconds.indexOf('1', time % 60) : -1;
    if (second >= 0) return hour * 3600 + minute * 60 + second;
    const laterMinute = pattern.minutes.indexOf('1', minute + 1);
    if (laterMinute >= 0) return hour * 3600 + laterMinute * 60 + firstSecond;
  }
  return nextAllowed(pattern.hours, hour + 1) * 3600 + pattern.minutes.indexOf('1') * 60 + firstSecond;
}

/** The first reading from `reading` on that `pattern` matches. */
export function nextMatch(pattern: Pattern, reading: number): number {
  const today = Math.floor(reading / DAY);
  const time = nextTime(pattern, reading - today * DAY);
  const day = nextDay(pattern, time < DAY ? today : today + 1);
  return day * DAY + (day === today ? time : nextTime(pattern, 0));
}
