/** What Node's time-zone data says of a zone. Times are minutes since 1970, and offsets are minutes east of Greenwich. */
import { nearest } from '../input/nearest.ts';
import { UserError } from '../errors.ts';

export const MINUTES_A_DAY = 24 * 60;
const MINUTES_A_WEEK = 7 * MINUTES_A_DAY;

export interface Zone {
  readonly name: string;
  offsetAt(time: number): number;
}

export interface Change {
  readonly time: number;
  readonly before: number;
  readonly after: number;
}

function unknownZone(name: string): UserError {
  const zones = Intl.supportedValuesOf('timeZone');
  const cities = zones.map((zone) => zone.split('/').at(-1)!);
  const typed = name.replaceAll(' ', '_');
  const guess = nearest(typed, zones) ?? zones[cities.indexOf(nearest(typed.split('/').at(-1)!, cities) ?? '')];
  const hint = guess && name.length > 4 ? `Did you mean ${guess}?` : 'Name a region and a city, such as Europe/Berlin.';
  return new UserError(`${JSON.stringify(name)} is not a time zone. ${hint}`);
}

function formatFor(name: string): Intl.DateTimeFormat {
  // Node takes abbreviations too, but they are ambiguous: BST would be Bangladesh.
  if (/^(?!utc|gmt)[a-z]{3}$/i.test(name)) throw unknownZone(name);
  try {
    return new Intl.DateTimeFormat('en', { timeZone: name, timeZoneName: 'longOffset' });
  } catch {
    throw unknownZone(name);
  }
}

export function findZone(name: string): Zone {
  const format = formatFor(name);
  return {
    name,
    offsetAt(time): number {
      const [, sign = '+', hours = 0, minutes = 0] = /GMT([+-])(\d+):(\d+)/.exec(format.format(time * 60_000)) ?? [];
      return (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes));
    },
  };
}

function changeWithin(zone: Zone, early: number, late: number): Change {
  const before = zone.offsetAt(early);
  while (late - early > 1) {
    const middle = Math.floor((early + late) / 2);
    if (zone.offsetAt(middle) === before) early = middle;
    else late = middle;
  }
  return { time: late, before, after: zone.offsetAt(late) };
}

export function changesBetween(zone: Zone, from: number, until: number): Change[] {
  const changes: Change[] = [];
  for (let time = from; time < until; time += MINUTES_A_WEEK) {
    const next = time + MINUTES_A_WEEK;
    if (zone.offsetAt(time) !== zone.offsetAt(next)) changes.push(changeWithin(zone, time, next));
  }
  return changes;
}
