import { CronExpressionParser } from 'cron-parser';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { nextRun, offsetAt } from '../../../firmware/schedule/local-time.ts';
import { parsePattern } from '../../../firmware/schedule/pattern.ts';
import { DAY, start, useZone } from './rig.ts';

const ZONES = [
  'Europe/Berlin',
  'America/New_York',
  'Australia/Sydney',
  'America/Santiago',
  'Pacific/Auckland',
  'Asia/Kolkata',
];
const NEW_YEAR = Date.UTC(2028, 0, 1);
const YEAR_END = Date.UTC(2029, 0, 1);
const HOUR_MILLIS = 3.6e6;

function field(least: number, most: number, names: string[] = []) {
  const value = fc.noBias(fc.integer({ min: least, max: most }));
  const sorted = (count) =>
    fc.uniqueArray(value, { minLength: count, maxLength: count }).map((all) => all.sort((a, b) => a - b));
  const step = fc.integer({ min: 2, max: Math.ceil(most / 2) });
  return {
    few: fc.oneof(
      value.map((one) => names[one - least] ?? String(one)),
      sorted(2).map((all) => all.join()),
    ),
    many: fc.oneof(
      step.map((by) => `*/${by}`),
      sorted(2).map((ends) => ends.join('-')),
      fc.tuple(sorted(3), step).map(([[one, from, to], by]) => `${one},${from}-${to}/${by}`),
    ),
  };
}

const any = ({ few, many }) => fc.oneof(fc.constant('*'), fc.constant('*'), few, many);
const [sixty, hours] = [field(0, 59), field(0, 23)];
const days = [
  any(field(1, 29)),
  any(field(1, 12, 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' '))),
  any(field(0, 6, 'sun mon tue wed thu fri sat'.split(' '))),
];
const patternOf = (...times) => fc.tuple(...times, ...days).map((fields) => fields.join(' '));

/** The library has rules of its own for the hours around a change of the clocks. */
function nearChange(time: number) {
  return new Date(time - 3 * HOUR_MILLIS).getTimezoneOffset() !== new Date(time + 3 * HOUR_MILLIS).getTimezoneOffset();
}

// The library follows the process's zone, which is several times quicker than naming one.
const libraryFrom = (pattern: string, time: number) =>
  CronExpressionParser.parse(pattern, { currentDate: new Date(time) });

test.for(ZONES)('a year of runs in %s is what cron-parser gives', (zone) => {
  useZone(zone);
  let compared = 0;
  fc.assert(
    fc.property(patternOf(sixty.few, hours.few), (pattern) => {
      const { hal, runs } = start(new Date(NEW_YEAR).toISOString(), pattern);
      hal.advance(366 * DAY);
      const library = libraryFrom(pattern, NEW_YEAR);
      const expected: number[] = [];
      for (let time; (time = library.next().getTime()) <= YEAR_END;) if (!nearChange(time)) expected.push(time);
      expect(runs.map(Date.parse).filter((time) => !nearChange(time))).toEqual(expected);
      compared += expected.length;
    }),
    { seed: 2028 + ZONES.indexOf(zone), numRuns: 8 },
  );
  expect(compared).toBeGreaterThan(300);
});

test.for(ZONES)('the next run from any second of a year in %s is what cron-parser gives', (zone) => {
  useZone(zone);
  const second = fc.noBias(fc.integer({ min: NEW_YEAR / 1000, max: YEAR_END / 1000 }));
  fc.assert(
    fc.property(patternOf(any(sixty), any(sixty), any(hours)), second, (pattern, from) => {
      const ours = nextRun(parsePattern(pattern), from + 1) * 1000;
      const theirs = libraryFrom(pattern, from * 1000)
        .next()
        .getTime();
      fc.pre(!nearChange(ours) && !nearChange(theirs));
      expect(new Date(ours)).toEqual(new Date(theirs));
    }),
    { seed: 2028 + ZONES.indexOf(zone), numRuns: 150 },
  );
});

/** The runs around a change of the clocks, by reading the local clock each minute. */
function runsByWatching(matches: (reading: number) => boolean, fixed: boolean, from: number, until: number) {
  const runs: number[] = [];
  let seen = from - 60 + offsetAt(from);
  for (let time = from; time < until; time += 60) {
    const reading = time + offsetAt(time);
    let due = !fixed && matches(reading);
    while (fixed && seen < reading) due = matches((seen += 60)) || due;
    if (due) runs.push(time);
  }
  return runs;
}

test.for([
  ['Europe/Berlin', '2028-03-26T01:00Z'],
  ['Europe/Berlin', '2028-10-29T01:00Z'],
  ['America/Santiago', '2028-04-02T03:00Z'],
  ['America/Santiago', '2028-09-03T04:00Z'],
  ['Australia/Lord_Howe', '2028-04-01T15:00Z'],
  ['Australia/Lord_Howe', '2028-09-30T15:30Z'],
])('where the rules differ, in %s around %s, the runs are those of a clock that is watched', ([zone, date]) => {
  useZone(zone);
  const change = Date.parse(date) / 1000;
  expect(offsetAt(change)).not.toBe(offsetAt(change - 1));
  const [from, until] = [change - 6 * 3600, change + 6 * 3600];
  const nightHours = fc.oneof(any(field(0, 4)), fc.constant('23'));
  fc.assert(
    fc.property(any(sixty), nightHours, (minute, hour) => {
      const text = `${minute} ${hour} * * *`;
      const { fields } = CronExpressionParser.parse(text);
      const matches = (reading) =>
        fields.minute.values.includes((reading / 60) % 60) &&
        fields.hour.values.includes(Math.floor(reading / 3600) % 24);
      const runs: number[] = [];
      for (let run = from - 1; (run = nextRun(parsePattern(text), run + 1)) < until;) runs.push(run);
      expect(runs).toEqual(runsByWatching(matches, !(minute + hour).includes('*'), from, until));
    }),
    { seed: change, numRuns: 40 },
  );
});
