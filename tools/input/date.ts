/** Dates as people type them. The year comes first, as no other order is the same for everyone. */
import { parseDate as parseBoardDate } from '../../firmware/console/date.ts';
import { refuse } from '../../firmware/console/refuse.ts';
import { messageOf } from '../errors.ts';

const DATE = /^(\d{4})[-/.](\d\d?)[-/.](\d\d?)(?!\d)(?:(?:t|,?\s+)(\d\d?)(:\d\d[\d:.,]*))?\s*(.*)$/i;

/** ISO 8601, which a board reads. `zone` is added if the text names none. */
export function toIsoDate(text: string, zone = ''): string {
  if (/^now$/i.test(text.trim())) return new Date().toISOString();
  const [, year, month, day, hour = '0', rest = ':00', given] =
    DATE.exec(text.trim()) ?? refuse('is not a time like 2027-01-31 08:30, 2027-01-31 or now', text);
  const [mm, dd, hh] = [month, day, hour].map((field) => field.padStart(2, '0'));
  return `${year}-${mm}-${dd}T${hh}${rest}${given ? ` ${given.replace(/^(utc|gmt)$/i, 'Z')}` : zone}`;
}

/** Microseconds since 1970 from `2027-01-31 08:30`, `2027-01-31` or `now`. A time without a zone is UTC. */
export function parseDate(text: string): number {
  const iso = toIsoDate(text, 'Z');
  try {
    return parseBoardDate(iso);
  } catch (error) {
    return refuse(messageOf(error).slice(JSON.stringify(iso).length + 1), text);
  }
}
