import { toDate } from '../kernel/calendar.ts';

/**
 * Microseconds since 1970 from an ISO 8601 time. It must name its zone, because the board's zone
 * need not be the reader's. Throws an error that names the cause.
 */
export function parseDate(text: string): number {
  const plain = text.trim().toLowerCase().replace(' ', 't').replace(/ /g, '').replace(',', '.');
  const field = (at: number, length: number): number => parseFloat(plain.substr(at, length));
  const shape = plain.replace(/[0-9]/g, '0');
  const zoneAt = Math.max(shape.indexOf('z'), shape.indexOf('+'), shape.indexOf('-', 8));
  const body = zoneAt < 0 ? shape : shape.slice(0, zoneAt);
  const zone = shape.slice(body.length).replace('-', '+');
  const refuse = (cause: string): never => {
    throw new Error(JSON.stringify(text) + ' ' + cause);
  };

  if ([16, 19].indexOf(Math.min(body.length, 19)) < 0 || '0000-00-00t00:00:00.000000000'.indexOf(body) !== 0) {
    refuse('is not a time like 2027-01-31T08:30:00Z');
  }
  if (['z', '+00', '+0000', '+00:00'].indexOf(zone) < 0) refuse('needs Z or an offset such as +01:00');

  const zoneHours = field(zoneAt + 1, 2) || 0;
  const zoneMinutes = zone.length > 3 ? field(plain.length - 2, 2) : 0;
  const date = toDate({
    year: field(0, 4),
    month: field(5, 2),
    day: field(8, 2),
    hour: field(11, 2),
    minute: field(14, 2),
    second: body.length > 16 ? field(17, 2) : 0,
  });
  if (isNaN(date) || zoneHours > 14 || zoneMinutes > 59) refuse('is not a real time from 1970 to 2099');
  const fraction = body.length > 20 ? Math.round(parseFloat('0' + plain.slice(19, zoneAt)) * 1e6) : 0;
  return date + fraction - (zoneHours * 60 + zoneMinutes) * (plain.charAt(zoneAt) === '-' ? -6e7 : 6e7);
}
