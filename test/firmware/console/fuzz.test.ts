import fc from 'fast-check';
import { expect, test } from 'vitest';
import { every, hours } from 'tickwork';
import { parseDate } from '../../../firmware/console/date.ts';
import { parseDuration } from '../../../firmware/console/duration.ts';
import { formatDuration } from '../../../firmware/console/format.ts';
import { Bench } from './bench.ts';
import { bytes, commandLine, durationLike, modelDuration, SEED } from './generators.ts';

const options = (numRuns: number): fc.Parameters<unknown> => ({ seed: SEED, numRuns });
/** A slip in the parser would come out as one of these, in place of a cause. */
const ENGINE_ERROR = /undefined|null|NaN|Cannot read|not a function|Unexpected|in JSON|Invalid time/;

test('the duration grammar agrees with a model, on what it takes and on the value', () => {
  let accepted = 0;
  fc.assert(
    fc.property(durationLike, (text) => {
      const expected = modelDuration(text);
      if (expected === undefined) return void expect(() => parseDuration(text)).toThrow(JSON.stringify(text));
      accepted++;
      expect(Math.abs(parseDuration(text) - expected)).toBeLessThanOrEqual(0.005 + expected * 1e-15);
    }),
    options(10_000),
  );
  expect(accepted).toBeGreaterThan(1000);
  expect(accepted).toBeLessThan(9000);
});

test('a time that the console shows reads back as that time, to the digits shown', () => {
  const time = fc
    .tuple(fc.integer({ min: 0, max: 4e9 }), fc.integer({ min: -9, max: 6 }))
    .map(([digits, power]) => digits * 10 ** power);
  fc.assert(
    fc.property(time, (value) => {
      expect(Math.abs(parseDuration(formatDuration(value)) - value)).toBeLessThanOrEqual(
        value < 1e3 ? 0.001 : value < 1e6 ? 0.5 : 500,
      );
    }),
    options(3000),
  );
});

test('a date in any zone is the instant that it names', () => {
  const [earliest, latest] = [Date.UTC(1970, 0, 2), Date.UTC(2099, 11, 30)];
  fc.assert(
    fc.property(fc.integer({ min: earliest, max: latest }), fc.integer({ min: -840, max: 840 }), (millis, minutes) => {
      const zone = `${minutes < 0 ? '-' : '+'}${new Date(Math.abs(minutes) * 60_000).toISOString().slice(11, 16)}`;
      expect(parseDate(new Date(millis + minutes * 60_000).toISOString().replace('Z', zone))).toBe(millis * 1000);
    }),
    options(3000),
  );
});

test('every line gets one closing row, and a refused line names a cause and changes nothing', () => {
  const bench = new Bench();
  every(hours(1), () => undefined, { name: 'blink' });
  every(hours(2), () => undefined, { name: 'two words' });
  const state = (): string => ['list', 'source', 'date'].map((command) => bench.text(command)).join('');
  const outcomes = { ok: 0, error: 0 };
  fc.assert(
    fc.property(commandLine, (line) => {
      const before = state();
      const rows = bench
        .text(`--json ${line}`)
        .trimEnd()
        .split('\n')
        .map((json) => JSON.parse(json) as { tw: string; message: string });
      const closing = rows.filter((row) => row.tw in outcomes);
      expect(closing).toEqual([rows.at(-1)]);
      outcomes[closing[0].tw as keyof typeof outcomes]++;
      if (closing[0].tw === 'ok') return;
      expect(closing[0].message.replace(/^".*"/s, '')).not.toMatch(ENGINE_ERROR);
      expect(state()).toBe(before);
    }),
    options(3000),
  );
  expect(Math.min(outcomes.ok, outcomes.error)).toBeGreaterThan(300);
  expect(bench.errors).toEqual([]);
});

test('after any bytes in any fragments, the next line works', () => {
  const bench = new Bench();
  fc.assert(
    fc.property(fc.array(fc.oneof(bytes, commandLine), { maxLength: 8 }), (fragments) => {
      for (const fragment of fragments) bench.receive(fragment);
      bench.type('\r');
      expect(bench.type('uptime --json\r')).toBe(
        'uptime --json\r\n{"tw":"uptime","uptime_us":0}\r\n{"tw":"ok"}\r\ntw> ',
      );
    }),
    options(500),
  );
});
