import { Readable } from 'node:stream';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { every, remaining } from 'tickwork';
import { execute } from '../../../firmware/console/execute.ts';
import { prepare } from '../../../firmware/console/prepare.ts';
import { nameIn, splitWords } from '../../../firmware/console/words.ts';
import { joinArguments, parseLine } from '../../../tools/console/command-line.ts';
import { complete } from '../../../tools/console/completion.ts';
import { plainLine } from '../../../tools/console/plain-line.ts';
import { answer } from '../../../tools/console/reply.ts';
import type { Row, Shell, TimerRow } from '../../../tools/console/rows.ts';
import { runScript } from '../../../tools/console/script.ts';
import { formatRows } from '../../../tools/console/table.ts';
import { fromBytes, lineToBytes, showName } from '../../../tools/console/text.ts';
import { bootMock } from '../../support/kernel.ts';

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

describe('what is typed', () => {
  test.each([
    ['start blink 1.5 sec 2 minutes', 'start blink 1500000us 120000000us'],
    ['START "1 hour" 100y 1kHz', 'START "1 hour" 3153600000000000us 1000Hz'],
    ['start 7 1h 30m', 'start 7 3600000000us 1800000000us'],
    ['start 7 0.5us 0.0000001Hz', 'start 7 0.5us 0.0000001Hz'],
    ['date 2027-1-1 6:30', 'date 2027-01-01T06:30'],
    ['date 2027-01-01', 'date 2027-01-01T00:00'],
    ['date 2027-01-31 08:30 +01:00', 'date 2027-01-31T08:30 +01:00'],
    ['start blink', 'start blink'],
  ])('%j reaches the board as %j', (line, plain) => expect(plainLine(line)).toBe(plain));

  test.each([
    ['lsit', '"lsit" is no command. Did you mean list?'],
    ['stop Blink', '"Blink" is no timer. Did you mean blink?'],
    ['restart "two wrods"', '"two wrods" is no timer. Did you mean "two words"?'],
    ['stats rset', '"rset" has no statistics. Did you mean reset?'],
    ['stop pump', '"pump" is no timer: try list'],
    ['dance', '"dance" is no command: try help'],
    ['start blink 5 parsecs', expect.stringContaining('"5 parsecs" needs a unit')],
  ])('%j is refused with %j', async (line, message) => {
    const { hal } = bootMock();
    prepare({ setTimeout });
    const timers = ['blink', 'two words'].map((name) => every(1e6, () => {}, { name }));
    hal.advance(1e6);
    const shell: Shell = {
      async run(text) {
        const reply = execute(`--json ${text}`, { setTimeout });
        const rows: Row[] = [];
        for (let json; (json = reply()) !== undefined;) if (json) rows.push(JSON.parse(json));
        return rows;
      },
    };
    const errors: string[] = [];
    expect(
      await answer(shell, line, { out: () => {}, error: (text) => errors.push(text.slice('error: '.length)) }),
    ).toBe(false);
    expect([errors, timers.map(remaining)]).toEqual([[message], [1e6, 1e6]]);
  });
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
    expect([lines, errors]).toEqual([['start a 250us', 'bad', 'list'], ['error: no']]);
  });

  test('in a legacy code page is refused with that cause, line by line', async () => {
    const [lines, errors]: string[][] = [[], []];
    const shell: Shell = { run: async (line) => (lines.push(line), [OK]) };
    const input = Readable.from([Buffer.from('start a 250µs\nlist\n', 'latin1')]);
    expect(await runScript(shell, input, { out: () => undefined, error: (line) => errors.push(line) })).toBe(false);
    expect([lines, errors]).toEqual([['list'], [expect.stringContaining('not UTF-8')]]);
  });
});
