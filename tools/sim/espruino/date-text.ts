/** Dates as Espruino reads and writes them. */
import { midnightOf, MINUTE, type TimeZone } from './time-zone.ts';

const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');
const WEEKDAYS = 'Sun Mon Tue Wed Thu Fri Sat'.split(' ');

const MONTH_NAME = `(?<monthName>${MONTHS.join('|')})[a-z]*`;
const DATE_FORMS = [
  /^\s*(?<year>\d+)-(?<month>\d+)-(?<day>\d+)(?:\s*T(?<time>.*))?/,
  new RegExp(`^\\s*${MONTH_NAME}\\s+(?<day>\\d+)\\s*,\\s*(?<year>\\d+)\\s*(?<time>.*)`),
  new RegExp(`^\\s*(?:${WEEKDAYS.join('|')})\\s*,\\s*(?<day>\\d+)\\s+${MONTH_NAME}\\s+(?<year>\\d+)\\s*(?<time>.*)`),
];
/** A zone counts only after the seconds. */
const TIME = /^(\d+)(?::(\d+)(?::([\d.]+)\s*(?:(GMT|Z)\s*$|(?:GMT|Z)?\s*([+-])(\d\d?):?(\d\d)?)?)?)?/;

/** Text that is no date gives the start of 1970, and not NaN. */
export function parseDate(text: unknown, zone: TimeZone): number {
  if (typeof text !== 'string') return 0;
  const date = DATE_FORMS.map((form) => form.exec(text)?.groups).find(Boolean);
  if (!date) return zone.toUtc(0);
  const month = date.monthName ? MONTHS.indexOf(date.monthName) : Number(date.month) - 1;
  const [, hour = 0, minute = 0, second = 0, utc, sign, zoneHours, zoneMinutes = 0] = TIME.exec(date.time ?? '') ?? [];
  const sinceMidnight = (Number(hour) * 60 + Number(minute)) * MINUTE + Math.floor(Number(second) * 1000 + 1e-6);
  const time = midnightOf(Number(date.year), month, Number(date.day)) + sinceMidnight;
  if (sign) return time - Number(`${sign}1`) * (Number(zoneHours) * 60 + Number(zoneMinutes)) * MINUTE;
  return utc ? time : zone.toUtc(time);
}

function pad(value: number, digits = 2): string {
  return String(value).padStart(digits, '0');
}

function clockText(fields: Date): string {
  return [fields.getUTCHours(), fields.getUTCMinutes(), fields.getUTCSeconds()].map((part) => pad(part)).join(':');
}

export function offsetText(minutes: number): string {
  return `${minutes < 0 ? '-' : '+'}${pad(Math.floor(Math.abs(minutes) / 60))}${pad(Math.abs(minutes) % 60)}`;
}

// Each of these shows the UTC fields of a host's date, and no zone.

export function isoText(fields: Date): string {
  const day = `${fields.getUTCFullYear()}-${pad(fields.getUTCMonth() + 1)}-${pad(fields.getUTCDate())}`;
  return `${day}T${clockText(fields)}.${pad(fields.getUTCMilliseconds(), 3)}`;
}

export function plainText(fields: Date): string {
  const day = `${MONTHS[fields.getUTCMonth()]} ${fields.getUTCDate()} ${fields.getUTCFullYear()}`;
  return `${WEEKDAYS[fields.getUTCDay()]} ${day} ${clockText(fields)}`;
}

export function mailText(fields: Date): string {
  const day = `${fields.getUTCDate()} ${MONTHS[fields.getUTCMonth()]} ${fields.getUTCFullYear()}`;
  return `${WEEKDAYS[fields.getUTCDay()]}, ${day} ${clockText(fields)}`;
}
