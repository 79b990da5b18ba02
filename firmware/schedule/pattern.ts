/** Reads a cron pattern. */
import { fail } from './kernel.ts';

/**
 * Each field is a string with a `1` at the index of every value that it allows, so that one native
 * `indexOf` finds the next. A day field that has no say is empty.
 */
export interface Pattern {
  seconds: string;
  minutes: string;
  hours: string;
  /** Days of the month, from index 1. */
  dates: string;
  /** From index 1. */
  months: string;
  /** Two weeks from a Sunday, so that a search from any day finds the next. */
  weekdays: string;
  /** It has no `*` in its minute or hour field, and so names times of day. */
  fixed: boolean;
}

/** The value of a number or a name, and otherwise -1. `names` are in order from `least`. */
function valueOf(word: string, least: number, names: string): number {
  if (/^\d+$/.test(word)) return parseInt(word, 10);
  const index = word ? names.split(' ').indexOf(word) : -1;
  return index < 0 ? index : index + least;
}

function parseField(text: string, field: string, least: number, most: number, names: string): string {
  const allowed = new Uint8Array(most + 1);
  const items = text.split(',');
  for (let index = 0; index < items.length; index++) {
    const item = items[index];
    const parts = item.split('/');
    const ends = parts[0] === '*' ? ['' + least, '' + most] : parts[0].split('-');
    const step = parts.length > 1 ? valueOf(parts[1], 0, '') : 1;
    const first = valueOf(ends[0], least, names);
    let last = ends.length > 1 ? valueOf(ends[1], least, names) : parts.length > 1 ? most : first;
    // Sunday is both 0 and 7, so a range may end on it.
    if (most === 7 && first && !last) last = 7;
    if (
      parts.length > 2 ||
      ends.length > 2 ||
      first < least ||
      last < first ||
      last > most ||
      step < 1 ||
      step > most + 1
    ) {
      fail(
        'invalid ' + field + ' in a pattern: ' + JSON.stringify(item) + ' (it runs from ' + least + ' to ' + most + ')',
      );
    }
    if (step === 1) allowed.fill(1, first, last + 1);
    else for (let value = first; value <= last; value += step) allowed[value] = 1;
  }
  return allowed.join('');
}

/** Whether any of the months is long enough for the earliest of the dates. @seldom */
function dateComes(dates: string, months: string): boolean {
  const earliest = dates.indexOf('1');
  const longEnough = earliest > 30 ? [1, 3, 5, 7, 8, 10, 12] : [1, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12];
  return earliest < 30 || longEnough.some((month) => months.charAt(month) === '1');
}

/** Six fields, with seconds first. @seldom */
function fieldsOf(text: string): string[] {
  const given = text.toLowerCase().replace(/\s/g, ' ').trim();
  const nickname = ['@hourly', '@daily', '@weekly', '@monthly'].indexOf(given);
  const fields = (['0 * * * *', '0 0 * * *', '0 0 * * 0', '0 0 1 * *'][nickname] || given)
    .split(' ')
    .filter((field) => field);
  if (fields.length === 5) fields.unshift('0');
  if (fields.length !== 6) {
    fail('invalid pattern: ' + JSON.stringify(text) + ' needs 5 or 6 fields, or @hourly, @daily, @weekly or @monthly');
  }
  return fields;
}

/** Throws an error that names the field at fault. @seldom */
export function parsePattern(text: string): Pattern {
  const fields = fieldsOf(text);
  const pattern: Pattern = {
    seconds: parseField(fields[0], 'second', 0, 59, ''),
    minutes: parseField(fields[1], 'minute', 0, 59, ''),
    hours: parseField(fields[2], 'hour', 0, 23, ''),
    dates: fields[3] === '*' && fields[5] !== '*' ? '' : parseField(fields[3], 'day of month', 1, 31, ''),
    months: parseField(fields[4], 'month', 1, 12, 'jan feb mar apr may jun jul aug sep oct nov dec'),
    weekdays: '',
    fixed: (fields[1] + fields[2]).indexOf('*') < 0,
  };
  if (fields[5] !== '*') {
    const days = parseField(fields[5], 'day of week', 0, 7, 'sun mon tue wed thu fri sat');
    const week = (days.charAt(7) === '1' ? '1' : days.charAt(0)) + days.slice(1, 7);
    pattern.weekdays = week + week;
  } else if (!dateComes(pattern.dates, pattern.months)) {
    fail('invalid day of month in a pattern: "' + fields[3] + '" never comes in month "' + fields[4] + '"');
  }
  return pattern;
}
