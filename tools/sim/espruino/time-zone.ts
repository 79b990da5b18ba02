/** The board's local time, as `E.setTimeZone` and `E.setDST` define it. Offsets are minutes east of UTC. */

export const MINUTE = 60_000;
export const DAY = 86_400_000;
const RULE_NUMBERS = 12;
/** In place of the number of a week. */
const LAST_WEEK = 4;

/** When in a year the clocks change. The minute of the day is on the clock that is about to be left. */
type Change = [week: number, weekday: number, month: number, daysLater: number, minute: number];

/** Months and days outside their range carry over. */
export function midnightOf(year: number, month: number, day: number): number {
  return new Date(0).setUTCFullYear(year, month, day);
}

function localTimeOf([week, weekday, month, daysLater, minute]: Change, year: number): number {
  const earliest = week === LAST_WEEK ? midnightOf(year, month + 1, 1 - 7) : midnightOf(year, month, 1 + 7 * week);
  const daysToWeekday = (weekday - new Date(earliest).getUTCDay() + 7) % 7;
  return earliest + (daysToWeekday + daysLater) * DAY + minute * MINUTE;
}

export class TimeZone {
  private standard = 0;
  private summer?: { shift: number; start: Change; end: Change };

  /** It also ends summer time. */
  setHours(hours: number): void {
    this.standard = Math.trunc(hours * 60) || 0;
    this.summer = undefined;
  }

  /** A rule with no shift is ignored, and its zone with it. */
  setRule(values: number[]): void {
    if (values.length !== RULE_NUMBERS) throw new Error('Unexpected arguments');
    const [shift, standard, ...changes] = Int16Array.from(values);
    this.standard = shift ? standard : 0;
    this.summer = shift ? { shift, start: changes.slice(0, 5) as Change, end: changes.slice(5) as Change } : undefined;
  }

  isSummerAt(time: number): boolean {
    return this.isSummer(time, this.standard, this.standard + (this.summer?.shift ?? 0));
  }

  offsetAt(time: number): number {
    return this.offset(this.isSummerAt(time));
  }

  /** A local time that is skipped or repeated is taken as summer time. */
  toUtc(localTime: number): number {
    return localTime - this.offset(this.isSummer(localTime, 0, 0)) * MINUTE;
  }

  private offset(isSummer: boolean): number {
    return this.standard + (isSummer ? this.summer!.shift : 0);
  }

  /** The offsets say how far the clock is ahead of `time` just before each change. */
  private isSummer(time: number, offsetAtStart: number, offsetAtEnd: number): boolean {
    if (!this.summer) return false;
    const year = new Date(time).getUTCFullYear();
    const start = localTimeOf(this.summer.start, year) - offsetAtStart * MINUTE;
    const end = localTimeOf(this.summer.end, year) - offsetAtEnd * MINUTE;
    return start < end ? time >= start && time < end : time >= start || time < end;
  }
}
