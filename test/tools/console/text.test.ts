import { Readable } from 'node:stream';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { nameIn, splitWords } from '../../../firmware/console/words.ts';
import { joinArguments, parseLine } from '../../../tools/console/command-line.ts';
import { complete } from '../../../tools/console/completion.ts';
import type { Row, Shell, StatsRow, TimerRow } from '../../../tools/console/rows.ts';
import { fitScreen } from '../../../tools/console/screen.ts';
import { runScript } from '../../../tools/console/script.ts';
import { formatRows } from '../../../tools/console/table.ts';
import { fromBytes, lineToBytes, showName } from '../../../tools/console/text.ts';
import { formatTop, type Sample } from '../../../tools/console/top.ts';

const OK: Row = { tw: 'ok' };

function timer(id: number, name: string | null): TimerRow {
  return { tw: 'timer', id, name, api: 'native', state: 'running', left_us: 1500, period_us: 1e5 };
}

describe('names', () => {
  test('any name, as a table shows it, is harmless text that reaches the board as that name', () => {
    const character = fc.oneof(
      fc.constantFrom(...'"\\ #-1a\x1b\n\x7f\x9b\u00a0\u202e\u2028'),
      fc.string({ unit: 'binary', minLength: 1, maxLength: 1 }),
    );
    fc.assert(
      fc.property(fc.string({ unit: character, minLength: 1 }), (name) => {
        expect(showName(name)).not.toMatch(/[\p{Cc}\p{Cf}\u2028\u2029]/u);
        const [, word, ...rest] = splitWords(lineToBytes(parseLine(`stop ${showName(name)}`).line));
        expect([fromBytes(nameIn(word)), rest]).toEqual([name, []]);
      }),
      { seed: 5, numRuns: 2000 },
    );
  });

  test.each([
    [['stop blink --json'], 'stop blink'],
    [['stop', 'two words'], 'stop "two words"'],
    [['stop', '"two words"'], 'stop "two words"'],
    [['stop', 'say"hi'], 'stop "say\\"hi"'],
    [['stats', 'a\nb'], 'stats "a\\nb"'],
    [['stop', ''], 'stop ""'],
    [['start', '#3', '500 ms'], 'start #3 500 ms'],
    [['date', '2027-01-31 08:30Z'], 'date 2027-01-31 08:30Z'],
    [['\ufeffstart\u00a0x\t5\u202fms\r'], 'start x 5 ms'],
    [['stop "--json"'], 'stop "--json"'],
  ])('the arguments %j are the line %s', (args, line) => expect(parseLine(joinArguments(args)).line).toBe(line));
});

describe('tables', () => {
  test('align by terminal columns', () => {
    expect(formatRows([timer(9, '温度'), timer(10, null), timer(11, '\x1b[2J'), OK])).toEqual([
      'ID  NAME         API     STATE    LEFT   PERIOD',
      '9   温度         native  running  1.5ms  100ms',
      '10  -            native  running  1.5ms  100ms',
      '11  "\\u001b[2J"  native  running  1.5ms  100ms',
    ]);
    expect(formatRows([{ tw: 'uptime', uptime_us: 9e7 }, OK])).toEqual(['uptime: 1m30s']);
  });

  test('are cut to the screen', () => {
    expect(fitScreen(['温度温度温度温度温度', 'b', 'c', 'd'], 18, 3)).toEqual([
      '温度温度温度温度',
      'b',
      '2 more; q quits',
    ]);
  });

  test('top puts the greediest first, and has rows that no running timer has', () => {
    const stats = (id: number | null, name: string | null, expiries: number, run: number): StatsRow => ({
      tw: 'stats',
      id,
      name,
      expiries,
      missed: 1,
      errors: 2,
      late_mean_us: 5,
      late_worst_us: 7000,
      run_mean_us: run,
      run_worst_us: 2 * run,
    });
    const sample = (uptime: number, rows: StatsRow[]): Sample => ({
      uptime,
      stats: rows,
      timers: [timer(1, 'idle'), timer(2, null), timer(3, 'hog')],
      source: { tw: 'source', source: 'pin', health: 'ok', trim_ppm: -2 },
    });
    const earlier = sample(8e6, [stats(2, null, 80, 1000), stats(null, 'hog', 500, 30_000)]);
    const later = sample(10e6, [
      stats(2, null, 100, 1000),
      stats(null, 'hog', 20, 30_000),
      stats(null, 'chain', 4, 50_000),
    ]);
    expect(formatTop(later, earlier)).toEqual([
      'up 10s, 3 timers, source pin (ok), trim -2 ppm',
      '',
      'ID  NAME   STATE    PERIOD  LOAD   RUNS  MISSED  ERRORS  LATE_WORST  RUN_WORST',
      '3   hog    running  100ms   30.0%  20    1       2       7ms         60ms',
      '-   chain  -        -       10.0%  4     1       2       7ms         100ms',
      '2   -      running  100ms   1.0%   100   1       2       7ms         2ms',
      '1   idle   running  100ms   0.0%   0     0       0       -           -',
    ]);
  });
});

describe('completion', () => {
  const help = ['list', 'stats [NAME/reset]', 'start NAME DELAY [PERIOD]', 'trace on/off/dump'].map((usage) => ({
    tw: 'help',
    usage,
  }));
  const shell: Shell = {
    run: async (line) => [
      ...(line === 'help' ? help : [timer(1, 'redraw'), timer(2, 'two words'), timer(3, null)]),
      OK,
    ],
  };

  test.each([
    [' st', ['stats ', 'start '], 'st'],
    ['trace o', ['on ', 'off '], 'o'],
    ['STATS re', ['reset ', 'redraw '], 're'],
    ['start ', ['redraw ', '"two words" ', '3 '], ''],
    ['start "two w', ['"two words" '], '"two w'],
    ['start redraw r', [], 'redraw r'],
  ])('%j offers %j', async (line, offered, word) => expect(await complete(shell, line)).toEqual([offered, word]));
});

describe('a script', () => {
  const text = '\ufeffstart a 250µs\r\n\r\nbad\rlist\nexit\nnever';

  test.each([
    ['UTF-8', Buffer.from(text)],
    ['UTF-16', Buffer.from(text, 'utf16le')],
    ['big-endian UTF-16', Buffer.from(text, 'utf16le').swap16()],
  ])('in %s, a byte at a time, runs up to exit and fails if a line did', async (_, bytes) => {
    const [lines, errors]: string[][] = [[], []];
    const shell: Shell = { run: async (line) => [lines.push(line) === 2 ? { tw: 'error', message: 'no' } : OK] };
    const input = Readable.from([...bytes].map((byte) => Buffer.of(byte)));
    expect(await runScript(shell, input, { out: () => undefined, error: (line) => errors.push(line) })).toBe(false);
    expect([lines, errors]).toEqual([['start a 250µs', 'bad', 'list'], ['error: no']]);
  });

  test('in a legacy code page is refused with that cause, line by line', async () => {
    const [lines, errors]: string[][] = [[], []];
    const shell: Shell = { run: async (line) => (lines.push(line), [OK]) };
    const input = Readable.from([Buffer.from('start a 250µs\nlist\n', 'latin1')]);
    expect(await runScript(shell, input, { out: () => undefined, error: (line) => errors.push(line) })).toBe(false);
    expect([lines, errors]).toEqual([['list'], [expect.stringContaining('not UTF-8')]]);
  });
});
