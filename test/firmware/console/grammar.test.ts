import { describe, expect, test } from 'vitest';
import { parseDate } from '../../../firmware/console/date.ts';
import { parseDuration } from '../../../firmware/console/duration.ts';
import { formatDuration } from '../../../firmware/console/format.ts';
import { toBytes } from '../../../tools/console/text.ts';
import { BAD_DATES, BAD_DURATIONS, DATES, DURATIONS } from './cases.ts';

describe('durations', () => {
  test.each(DURATIONS)('%j is %d microseconds, as characters and as the bytes of a terminal', (text, microseconds) => {
    expect(parseDuration(text)).toBe(microseconds);
    expect(parseDuration(toBytes(text))).toBe(microseconds);
  });

  test.each(BAD_DURATIONS)('%j is refused: %s', (text, cause) => {
    expect(() => parseDuration(text)).toThrow(cause);
    expect(() => parseDuration(text)).toThrow(JSON.stringify(text));
  });

  test('a rate keeps its fraction', () => {
    expect(parseDuration('60Hz')).toBe(1e6 / 60);
  });

  test.each([
    [0, '0us'],
    [488.28125, '488.281us'],
    [1e6 / 60, '16.667ms'],
    [1.5e6, '1.5s'],
    [59_999_999.9, '1m'],
    [90.5e6, '1m30.5s'],
    [3.6e9 + 1e-6, '1h'],
    [5400e6, '1h30m'],
    [8.64e10 + 2000, '1d2ms'],
  ])('%d is shown as %s', (time, text) => expect(formatDuration(time)).toBe(text));
});

describe('dates', () => {
  test.each(DATES)('%s is %s', (text, iso) => expect(parseDate(text)).toBe(Date.parse(iso) * 1000));
  test.each(BAD_DATES)('%s is refused: %s', (text, cause) => expect(() => parseDate(text)).toThrow(cause));
});
