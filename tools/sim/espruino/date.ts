/** Espruino's `Date`. It keeps fractions of a millisecond, and knows nothing of the host's time zone. */
import { isoText, mailText, offsetText, parseDate, plainText } from './date-text.ts';
import type { Machine } from './machine.ts';
import { midnightOf, MINUTE, type TimeZone } from './time-zone.ts';

const FIELDS = ['FullYear', 'Month', 'Date', 'Hours', 'Minutes', 'Seconds', 'Milliseconds'] as const;
const FIRST_CLOCK_FIELD = FIELDS.indexOf('Hours');

interface Instant {
  ms: number;
}

/** A field that is left out is 0, even the day of the month. */
function timeOf(fields: unknown[]): number {
  const [year, month, day, hour, minute, second, millis] = FIELDS.map((_, index) => Number(fields[index]) | 0);
  return midnightOf(year, month, day) + (hour * 60 + minute) * MINUTE + second * 1000 + millis;
}

export function createDate({ hardware, realm }: Machine, zone: TimeZone): object {
  const now = (): number => hardware.board.wallClock(true) / 1000;
  /** A host's date whose UTC fields are the local ones. */
  const local = ({ ms }: Instant): Date => new Date(ms + zone.offsetAt(ms) * MINUTE);

  function fromValue(value: unknown): number {
    if (typeof value === 'string') return parseDate(value, zone);
    if (typeof value === 'number' || typeof value === 'boolean') return Number(value);
    throw new TypeError(`A Date is made from a number or a string, and not from ${value && 'an object'}`);
  }

  class BoardDate implements Instant {
    ms: number;

    constructor(...parts: unknown[]) {
      if (parts.length === 0) this.ms = now();
      else this.ms = parts.length === 1 ? fromValue(parts[0]) : zone.toUtc(timeOf(parts));
    }

    static now = now;
    static parse = (text: unknown): number => parseDate(text, zone);
    /** The build supplies this on a board. */
    static UTC = Date.UTC;

    getTime(): number {
      return this.ms;
    }

    valueOf(): number {
      return this.ms;
    }

    setTime(ms: number): number {
      return (this.ms = Number(ms));
    }

    getTimezoneOffset(): number {
      return 0 - zone.offsetAt(this.ms);
    }

    getIsDST(): number {
      return Number(zone.isSummerAt(this.ms));
    }

    toString(): string {
      return `${plainText(local(this))} GMT${offsetText(zone.offsetAt(this.ms))}`;
    }

    toUTCString(): string {
      return `${mailText(new Date(this.ms))} GMT`;
    }

    toISOString(): string {
      return `${isoText(new Date(this.ms))}Z`;
    }

    toJSON(): string {
      return this.toISOString();
    }

    toLocalISOString(): string {
      return isoText(local(this)) + offsetText(zone.offsetAt(this.ms));
    }
  }

  /** A setter also takes the smaller fields of its half: those of the calendar, or those of the clock. */
  function setFields(date: Instant, first: number, values: unknown[]): number {
    const before = local(date);
    const end = first < FIRST_CLOCK_FIELD ? FIRST_CLOCK_FIELD : FIELDS.length;
    const fields = FIELDS.map((field, index) => {
      const value = values[index - first];
      return index === first || (index < end && typeof value === 'number') ? value : before[`getUTC${field}`]();
    });
    return (date.ms = zone.toUtc(timeOf(fields)));
  }

  for (const field of [...FIELDS, 'Day'] as const) {
    realm.addMethods(BoardDate.prototype, {
      [`get${field}`](this: Instant): number {
        return local(this)[`getUTC${field}`]();
      },
      [`getUTC${field}`](this: Instant): number {
        return new Date(this.ms)[`getUTC${field}`]();
      },
    });
  }
  FIELDS.forEach((field, index) =>
    realm.addMethods(BoardDate.prototype, {
      [`set${field}`](this: Instant, ...values: unknown[]): number {
        return setFields(this, index, values);
      },
    }),
  );
  return realm.exposeClass('Date', BoardDate);
}
