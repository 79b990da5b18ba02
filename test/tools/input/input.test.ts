import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { parseDuration as parseOnBoard } from '../../../firmware/console/duration.ts';
import { parseDate } from '../../../tools/input/date.ts';
import { parseDuration, parseRate } from '../../../tools/input/duration.ts';
import { nearest } from '../../../tools/input/nearest.ts';
import { BAD_DURATIONS, DATES, DURATIONS } from '../../firmware/console/cases.ts';
import { durationLike, modelDuration, SEED } from '../../firmware/console/generators.ts';

describe('a duration', () => {
  test.each([
    ...DURATIONS,
    ['1.5 sec', 1.5e6],
    ['2 minutes', 120e6],
    ['1 Hour', 3600e6],
    ['1 hr\u00a030 mins', 5400e6],
    ['20 milliseconds', 20e3],
    ['1kHz', 1000],
    ['2 MHz', 0.5],
    ['1w2d', 9 * 86_400e6],
    ['100y', 36_500 * 86_400e6],
  ])('%j is %d microseconds', (text, micros) => expect(parseDuration(text)).toBe(micros));

  test.each([...BAD_DURATIONS, ['1 month', /needs a unit/], ['200y', /too long/], ['2d1w', /large to small/]])(
    '%j is refused: %s',
    (text, cause) => {
      expect(() => parseDuration(text)).toThrow(cause);
      expect(() => parseDuration(text)).toThrow(JSON.stringify(text));
    },
  );

  test('that a board takes means the same on the host', () => {
    const taken = fc
      .sample(durationLike, { seed: SEED, numRuns: 2000 })
      .filter((text) => modelDuration(text) !== undefined);
    expect(taken.length).toBeGreaterThan(100);
    for (const text of taken)
      expect(Math.abs(parseDuration(text) - parseOnBoard(text))).toBeLessThan(0.005 + parseOnBoard(text) * 1e-15);
  });

  test('can be a rate, which stays exact', () => {
    expect(['32.768kHz', '60Hz', ' 59.94 hz', '20ms'].map(parseRate)).toEqual([32_768, 60, 59.94, 50]);
    expect(() => parseRate('0s')).toThrow('is not a rate');
  });
});

describe('a date', () => {
  test.each([
    ...DATES,
    ['2027-01-01 06:30', '2027-01-01T06:30:00Z'],
    ['2027-01-01', '2027-01-01T00:00:00Z'],
    [' 2027/7/4  6:30:15 UTC ', '2027-07-04T06:30:15Z'],
  ])('%j is %s, whatever the zone of the host', (text, iso) => {
    vi.stubEnv('TZ', 'Asia/Tokyo');
    expect(parseDate(text)).toBe(Date.parse(iso) * 1000);
    vi.unstubAllEnvs();
  });

  test('can be now', () => {
    const before = Date.now();
    const now = parseDate('Now') / 1000;
    expect([now >= before, now <= Date.now()]).toEqual([true, true]);
  });

  test.each([
    ['01/02/2027', 'is not a time like'],
    ['2027-02-29', 'is not a real time'],
    ['2027-01-01 6:30 pm', 'needs Z or an offset'],
    ['2027-01-011', 'is not a time like'],
  ])('%j is refused: it %s', (text, cause) => expect(() => parseDate(text)).toThrow(`"${text}" ${cause}`));
});

test.each([
  ['lsit', 'list'],
  ['stast', 'stats'],
  ['RESTRAT', 'restart'],
  ['upt', 'uptime'],
  ['reboot', undefined],
  ['', undefined],
])('the word nearest to %j is %s', (word, expected) => {
  expect(nearest(word, ['list', 'stats', 'start', 'restart', 'uptime', 'x'])).toBe(expected);
});
