import { describe, expect, test } from 'vitest';
import { every, hours, ms } from 'tickwork';
import { toBytes } from '../../../tools/console/text.ts';
import { Bench } from './bench.ts';

const UPTIME = 'uptime: 0us';
const nothing = (): void => undefined;

describe('input', () => {
  test('has a prompt, and is echoed', () => {
    const bench = new Bench();
    expect(bench.writes[0].text).toBe('tw> ');
    expect(bench.type('upx\x7ftime\r')).toBe('upx\b \btime\r\nuptime: 0us\r\ntw> ');
    expect(bench.type('\r')).toBe('\r\ntw> ');
  });

  test.each([
    ['CR', 'uptime\r'],
    ['LF', 'uptime\n'],
    ['CRLF', 'uptime\r\n'],
    ["telnet's CR NUL", 'uptime\r\0'],
    ['capitals and spaces', ' \t UpTime  \r'],
    ['backspace', '\b\buptimex\b\r'],
    ['backspace over UTF-8', toBytes('uptime温\x7f\r')],
    ['arrow keys', 'up\x1b[D\x1b[C\x1bOB\x1b[Atime\r'],
    ['other keys', '\x1b[3~\x1b[1;5Dup\x1bbtime\r'],
    ['a bracketed paste', '\x1b[200~uptime\x1b[201~\r'],
    ['Ctrl-C', 'trim 5\x03uptime\r'],
    ['Ctrl-U', 'trim 5\x15uptime\r'],
    ['a byte-order mark', '\xef\xbb\xbfuptime\r\n'],
    ['flow control', 'up\x13\x11time\r'],
  ])('takes %s, whole or a byte at a time', (_, input) => {
    const bench = new Bench();
    expect(bench.replies(input + input)).toEqual([UPTIME, UPTIME]);
    const bytewise = [...input].map((byte) => bench.type(byte)).join('');
    expect(bytewise).toBe(bench.type(input));
  });

  test('Up brings back the last line', () => {
    expect(new Bench().replies('uptime\r\r\x1b[A\r')).toEqual([UPTIME, UPTIME]);
  });

  test('a line may have 256 bytes and no more', () => {
    const bench = new Bench();
    expect(bench.replies(`${'uptime'.padEnd(256)}\r`)).toEqual([UPTIME]);
    expect(bench.replies(`${'uptime'.padEnd(257)}\b\b\ruptime\r`)).toEqual([
      'error: the line is over 256 bytes',
      UPTIME,
    ]);
    expect(bench.text('uptime'.padEnd(257))).toBe('error: the line is over 256 bytes\n');
  });

  test('a flood is refused, and is neither kept nor echoed', () => {
    const bench = new Bench({ millisPerByte: 1 });
    for (let count = 0; count < 1000; count++) bench.receive('x'.repeat(1000));
    expect(bench.type('\ruptime\r')).toMatch(/^x{257}\r\nerror: [^\r]*\r\ntw> uptime\r\nuptime: /);
  });

  test('a line with noise in it is not carried out', () => {
    const bench = new Bench();
    expect(bench.replies('trim 1\x00\xfe2\r\x1b[A\rsource\r').filter((line) => /error|trim/.test(line))).toEqual([
      expect.stringMatching(/noise.*baud rate/),
      'trim_ppm: 0',
    ]);
  });

  test('lines that come too fast are dropped whole, with an error', () => {
    const bench = new Bench();
    const replies = bench.replies('trim 12345\r'.repeat(200));
    expect(new Set(replies.filter((line) => /^trim/.test(line)))).toEqual(new Set(['trim_ppm: 12345']));
    expect(replies.filter((line) => /^error/.test(line))).toEqual([expect.stringContaining('too fast')]);
  });

  test('is never evaluated', () => {
    const bench = new Bench();
    expect(bench.replies('globalThis.hit=1\rstop "+(globalThis.hit=1)+"\rtrim globalThis.hit=1\r')).toEqual(
      Array.from({ length: 3 }, () => expect.stringMatching(/^error: /)),
    );
    expect('hit' in globalThis).toBe(false);
  });

  test('an error is JSON too, if that was asked for', () => {
    expect(new Bench().replies('stop "x --JSON\r')).toEqual(['{"tw":"error","message":"a quote is not closed"}']);
  });
});

describe('output', () => {
  test('is written 16 bytes at a time, and no faster than the line takes it', () => {
    const bench = new Bench({ millisPerByte: 1 });
    for (let index = 0; index < 500; index++) every(hours(1), nothing);
    bench.advance(ms(10));
    bench.receive('list\r');
    // Typing must not hurry it.
    for (let count = 0; count < 100; count++) {
      bench.advance(ms(3));
      bench.receive(' ');
    }
    expect(bench.settle().match(/running/g)).toHaveLength(500);
    const hurried = bench.writes.slice(1).filter(({ text, time }, index) => {
      const before = bench.writes[index];
      return text.length > 16 || time - before.time < before.text.length * 1000;
    });
    expect(hurried).toEqual([]);
  });

  test("goes on at the next key after the application's bare clearTimeout()", () => {
    const bench = new Bench({ millisPerByte: 1 });
    bench.receive('help\r');
    bench.advance(ms(50));
    bench.clearTimeouts();
    bench.advance(ms(50));
    expect(bench.type('\r')).toContain('trace on/off/dump');
  });

  test('goes on when the clock is set back', () => {
    const bench = new Bench({ millisPerByte: 1 });
    expect(bench.replies('date 1999-01-01T00:00Z\ruptime\r')).toEqual([
      expect.stringMatching(/^date: 1999/),
      expect.stringMatching(/^local: 199/),
      expect.stringMatching(/^uptime/),
    ]);
  });

  test('on the REPL is whole lines, in the order of the commands, of which 16 may wait', () => {
    const bench = new Bench();
    for (let count = 0; count < 16; count++) bench.tw(`trim ${count} --json`);
    expect(() => bench.tw('list')).toThrow('too many commands are waiting');
    expect(bench.settle().match(/(?<="trim_ppm":)\d+/g)).toEqual(
      Array.from({ length: 16 }, (_, count) => String(count)),
    );
    expect(bench.writes.slice(1).filter(({ text }) => !/^[^\n]+\n$/.test(text))).toEqual([]);
  });
});

describe('overload', () => {
  test.each(['burst', 'skip', 'delay'] as const)(
    'a %s timer whose period is shorter than its callback can be stopped',
    (missed) => {
      const bench = new Bench({ millisPerByte: 1 });
      let count = 0;
      every(ms(1), () => bench.board.stall(++count && ms(5)), { name: 'hog', missed });
      while (bench.board.time < ms(60_000)) bench.board.step(Infinity);
      const askedAt = bench.board.time;
      expect(bench.replies('stop hog\r')[1]).toMatch(/hog +native +stopped/);
      expect(bench.board.time - askedAt).toBeLessThan(ms(1000));
      const countWhenStopped = count;
      bench.advance(ms(1000));
      expect(count).toBe(countWhenStopped);
    },
  );
});
