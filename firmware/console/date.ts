import { toDate } from '../kernel/clock/calendar.ts';
import { parseDecimal } from './duration.ts';
import { refuse } from './refuse.ts';

/** How far the board's local time is ahead of UTC at `date`. Times here are microseconds since 1970. */
function localOffset(date: number): number {
  return new Date(date / 1000).getTimezoneOffset() * -6e7;
}

export function isoText(date: number): string {
  return new Date(Math.floor(date / 1000)).toISOString();
}

export function localText(date: number): string {
  return isoText(date + localOffset(date))
    .slice(0, 19)
    .replace('T', ' ');
}

/**
 * Reads an ISO 8601 time. One that names no zone is the board's local time. Throws an error that names the cause.
 * @seldom
 */
export function parseDate(text: string): number {
  const parts = /^(\d\d\d\d)-(\d\d)-(\d\d)[t ](\d\d):(\d\d)([0-9:.,]*) *(.*)$/.exec(text.trim().toLowerCase());
  const seconds = parts && (parts[6] || ':00').replace(',', '.');
  if (!parts || !seconds || !/^:\d\d\.\d*$/.test(seconds.length > 3 ? seconds : seconds + '.')) {
    refuse('is not a time like 2027-01-31 08:30', text);
  }
  const given = !parts[7] || parts[7] === 'z' ? '+00' : parts[7].replace(':', '');
  const zone = /^([+-])([01]\d)([0-5]\d)$/.exec(given.length > 3 ? given : given + '00');
  if (!zone) refuse('needs Z or an offset such as +01:00', text);

  const fields = parts.map(parseDecimal);
  const second = parseDecimal(seconds.slice(1));
  const date = toDate({
    year: fields[1],
    month: fields[2],
    day: fields[3],
    hour: fields[4],
    minute: fields[5],
    second: Math.floor(second),
  });
  let offset = (parseDecimal(zone[2]) * 60 + parseDecimal(zone[3])) * (zone[1] === '-' ? -6e7 : 6e7);
  // The offset depends on the very time that is sought, so a first guess at that comes before it.
  if (date && !parts[7]) offset = localOffset(date - localOffset(date));
  return date >= offset
    ? date - offset + Math.round((second % 1) * 1e6)
    : refuse('is not a real time from 1970 to 2099', text);
}
