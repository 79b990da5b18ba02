/** Turns a pattern's matches into real times, through the changes of summer time. Times are whole seconds since 1970. */
import { nextMatch } from './match.ts';
import type { Pattern } from './pattern.ts';

/** A clock that goes back by up to this much repeats its times. One that goes back further was wrong before. */
export const LONGEST_REPEAT = 3 * 3600;
/** The offset changes at most once in this long. */
const WEEK = 7 * 86400;

/** How far local time is ahead of UTC at `time`. `Date` knows what `E.setTimeZone` and `E.setDST` were told. */
export function offsetAt(time: number): number {
  return new Date(time * 1000).getTimezoneOffset() * -60;
}

/** When the offset changes, given that it differs between `early` and `late`. That is always on a whole minute. */
function changeBetween(early: number, late: number): number {
  const before = offsetAt(early);
  let low = Math.floor(early / 60);
  let high = Math.floor(late / 60);
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (offsetAt(middle * 60) === before) low = middle;
    else high = middle;
  }
  return high * 60;
}

/**
 * The earliest reading that the local clock has not shown before `time`. At the end of a gap that is the first
 * reading that was skipped, and during a repeated hour it is the end of that hour.
 */
function firstUnseenReading(time: number, offset: number): number {
  const before = offsetAt(time - LONGEST_REPEAT);
  if (before === offset) return time + offset;
  const change = changeBetween(time - LONGEST_REPEAT, time);
  return change === time ? time + before : Math.max(time + offset, change + before);
}

/** The first run from `from` on. */
export function nextRun(pattern: Pattern, from: number): number {
  for (;;) {
    const offset = offsetAt(from);
    const reading = pattern.fixed ? firstUnseenReading(from, offset) : from + offset;
    const match = nextMatch(pattern, reading);
    const run = Math.max(from, match - offset);
    const checked = Math.min(run, from + WEEK);
    if (offsetAt(checked) !== offset) from = changeBetween(from, checked);
    else if (checked === run) return run;
    // The offset may be another by then, so look again from shortly before.
    else from = Math.max(checked, run - 2 * LONGEST_REPEAT);
  }
}

/** The last run up to `until`, given one `run` that is no later. It halves the span, however many runs that holds. */
export function lastRun(pattern: Pattern, run: number, until: number): number {
  for (let probe = run + 1; run < until; probe = Math.ceil((run + until) / 2)) {
    const found = nextRun(pattern, probe);
    if (found <= until) run = found;
    else until = probe - 1;
  }
  return run;
}
