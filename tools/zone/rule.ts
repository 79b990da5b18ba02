/** Finds the yearly rule, in the terms of `E.setDST`, that gives a zone's changes of the clock. */
import { type Change, MINUTES_A_DAY } from './offsets.ts';

const LAST = 4;
const ORDINALS = ['first', 'second', 'third', 'fourth', 'last'];
const WEEKDAYS = ['Sunday', 'Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday'];
/** The plainest rule is tried first. */
const DAY_OFFSETS = [0, 1, -1, 2, -2, 3, -3];

export interface Rule {
  /** Which of the month's such weekdays: 0 to 3, or 4 for the last. */
  readonly ordinal: number;
  /** Sunday is 0. */
  readonly weekday: number;
  /** January is 0. */
  readonly month: number;
  readonly dayOffset: number;
  /** Minutes after midnight, on the clock as it reads before the change. */
  readonly minute: number;
}

/** The rules that would put a change where this one is. */
function rulesFor(change: Change): Rule[] {
  const reading = change.time + change.before;
  const minute = reading % MINUTES_A_DAY;
  return DAY_OFFSETS.flatMap((dayOffset) => {
    const day = new Date((reading - dayOffset * MINUTES_A_DAY) * 60_000);
    const month = day.getUTCMonth();
    const isLast = new Date(day.getTime() + 7 * MINUTES_A_DAY * 60_000).getUTCMonth() !== month;
    const ordinals = [Math.floor((day.getUTCDate() - 1) / 7), ...(isLast ? [LAST] : [])];
    return ordinals.map((ordinal) => ({ ordinal, weekday: day.getUTCDay(), month, dayOffset, minute }));
  });
}

export function argumentsOf({ ordinal, weekday, month, dayOffset, minute }: Rule): number[] {
  return [ordinal, weekday, month, dayOffset, minute];
}

/** The rule that fits every one of `changes`, which are a year apart. */
export function commonRule(changes: readonly Change[]): Rule | undefined {
  const keyOf = (rule: Rule): string => argumentsOf(rule).join();
  const [first = [], ...others] = changes.map(rulesFor);
  return first.find((rule) => others.every((rules) => rules.map(keyOf).includes(keyOf(rule))));
}

export function clockText(minutes: number): string {
  return new Date(minutes * 60_000).toISOString().slice(11, 16);
}

export function describeRule({ ordinal, weekday, month, dayOffset, minute }: Rule): string {
  const monthName = new Date(Date.UTC(2000, month)).toLocaleString('en', { month: 'long', timeZone: 'UTC' });
  const shifted = dayOffset
    ? `the ${WEEKDAYS[(weekday + dayOffset + 7) % 7]} ${dayOffset > 0 ? 'after' : 'before'} `
    : '';
  return `${clockText(minute)} on ${shifted}the ${ORDINALS[ordinal]} ${WEEKDAYS[weekday]} of ${monthName}`;
}
