import { setImmediate } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import {
  after,
  at,
  cancel,
  every,
  hours,
  ms,
  pause,
  remaining,
  restart,
  seconds,
  shutdown,
  sleep,
  spawn,
  timeOfDay,
  uptime,
} from 'tickwork';
import { BX_TIME_INIT, BX_TimerAction, BX_TimerStart } from 'tickwork/bx';
import { BZ_ALL, BZ_TimerStart } from 'tickwork/bz';
import { getTrim } from 'tickwork/hal';
import { DEFINE_SEMAPHORE, task_timer_alloc, task_timer_start } from 'tickwork/microkernel';
import { rtems_build_name, rtems_timer_create, rtems_timer_fire_after } from 'tickwork/rtems';
import { schedule } from 'tickwork/schedule';
import { K_MSEC, k_timer_init, k_timer_start, k_timer_status_get } from 'tickwork/zephyr';
import { trimState } from '../../../firmware/kernel/clock/trim.ts';
import { useZone } from '../schedule/rig.ts';
import { Bench } from './bench.ts';

const nothing = (): void => undefined;

/** The uptimes, in ms, at which the returned callback is called. */
function calls(): { times: number[]; callback: () => void } {
  const times: number[] = [];
  return { times, callback: () => void times.push(uptime() / 1000) };
}

describe('list', () => {
  test('gives the name, state, time left and period', () => {
    const bench = new Bench();
    every(ms(250), nothing, { name: 'blink' });
    after(seconds(90), nothing);
    bench.advance(ms(100));
    const id = Number(bench.rows('list')[0].id);
    expect(bench.rows('list')).toEqual([
      { tw: 'timer', id, name: 'blink', api: 'native', state: 'running', left_us: 150_000, period_us: 250_000 },
      { tw: 'timer', id: id + 1, name: null, api: 'native', state: 'running', left_us: 89_900_000, period_us: null },
    ]);
    expect(bench.text('list').split('\n')).toEqual([
      'ID   NAME       API        STATE      LEFT       PERIOD',
      `${String(id).padEnd(4)} blink      native     running    150ms      250ms`,
      `${String(id + 1).padEnd(4)} -          native     running    1m29.9s    -`,
      '',
    ]);
  });

  test('has the timers of every API, and a sleeping task', async () => {
    const bench = new Bench();
    const [zephyr, bx, id] = [{ name: 'z' }, BX_TIME_INIT(), { value: 0 }];
    k_timer_init(zephyr, null, null);
    k_timer_start(zephyr, K_MSEC(10), K_MSEC(20));
    task_timer_start((await task_timer_alloc())!, 30, 40, DEFINE_SEMAPHORE());
    rtems_timer_create(rtems_build_name('T', 'M', '1', ' '), id);
    rtems_timer_fire_after(id.value, 50, nothing, null);
    BX_TimerAction(bx, nothing, 0, 0);
    BX_TimerStart(bx, 60_000, 0);
    BZ_TimerStart({}, 70_000, 0, BZ_ALL, 1);
    spawn(() => sleep(ms(80)), { name: 'worker' });
    while (bench.board.runJob()) await setImmediate();
    expect(bench.rows('list').map((row) => [row.api, row.name, row.left_us])).toEqual([
      ['zephyr', 'z', 10_000],
      ['microkernel', null, 30_000],
      ['rtems', 'TM1', 50_000],
      ['bx', null, 60_000],
      ['bz', null, 70_000],
      ['task', 'worker', 80_000],
    ]);
  });

  test('shows a timer that the application has paused as stopped', () => {
    const bench = new Bench();
    pause(every(ms(250), nothing));
    expect(bench.rows('list')).toMatchObject([{ state: 'stopped', left_us: null, period_us: 250_000 }]);
  });

  test('gives a schedule its pattern and its next local time, once the clock is set', () => {
    useZone('Europe/Berlin');
    const bench = new Bench();
    bench.rows('date 2000-01-01 00:00');
    schedule('30 6 * * mon-fri', nothing, { name: 'pump' });
    expect(bench.rows('list')).toMatchObject([
      { name: 'pump', api: 'schedule', pattern: '30 6 * * mon-fri', next: null },
    ]);
    bench.rows('date 2027-07-03 06:30');
    expect(bench.rows('list')).toMatchObject([{ next: '2027-07-05 06:30:00', left_us: hours(48) }]);
    bench.advance(hours(49));
    expect(bench.rows('stats')).toMatchObject([{ name: 'pump', expiries: 1 }]);
  });

  test('finds each timer among empty slots, and nothing when there is none', () => {
    const bench = new Bench();
    expect(bench.rows('list')).toEqual([]);
    const timers = Array.from({ length: 100 }, (_, index) => after(hours(1), nothing, { name: `t${index}` }));
    timers.forEach((timer, index) => [7, 8, 31, 32, 99].includes(index) || cancel(timer));
    expect(bench.rows('list').map((row) => row.name)).toEqual(['t7', 't8', 't31', 't32', 't99']);
  });
});

describe('start, stop and restart', () => {
  test('a stopped timer is silent, and starts again with a new period', () => {
    const bench = new Bench();
    const { times, callback } = calls();
    const timer = every(ms(100), callback, { name: 'blink' });
    bench.advance(ms(150));
    expect(bench.rows('stop blink')).toMatchObject([{ state: 'stopped', left_us: null, period_us: 100_000 }]);
    expect(remaining(timer)).toBe(0);
    bench.advance(ms(850));
    bench.rows('start blink 5 ms 50Hz');
    bench.advance(ms(50));
    expect(times).toEqual([100, 1005, 1025, 1045]);
    expect(cancel(timer)).toBe(true);
  });

  test('without a period, a periodic timer keeps its own and a one-shot stays one', () => {
    const bench = new Bench();
    const [periodic, once] = [calls(), calls()];
    every(ms(100), periodic.callback, { name: 'periodic' });
    after(hours(1), once.callback, { name: 'once' });
    bench.rows('start periodic 10ms');
    bench.rows('start once 20ms');
    bench.advance(ms(250));
    expect([periodic.times, once.times]).toEqual([[10, 110, 210], [20]]);
  });

  test("restart counts the time again, from the console or by the application's handle", () => {
    const bench = new Bench();
    const [first, second] = [calls(), calls()];
    after(ms(100), first.callback, { name: 'first' });
    const timer = after(ms(100), second.callback, { name: 'second' });
    bench.rows('stop first');
    bench.rows('stop second');
    bench.advance(ms(500));
    bench.rows('restart first');
    restart(timer);
    bench.advance(ms(500));
    expect([first.times, second.times]).toEqual([[600], [600]]);
  });

  test('a stopped time-of-day timer ignores the clock, and a restart gives it its date back', () => {
    const bench = new Bench();
    const { times, callback } = calls();
    at(new Date('2026-06-01T00:00:00Z'), callback, { name: 'alarm' });
    bench.rows('stop alarm');
    bench.rows('date 2026-07-01T00:00Z');
    bench.advance(seconds(1));
    bench.rows('date 2026-05-31T23:59:58Z');
    expect(bench.rows('restart alarm')).toMatchObject([{ left_us: 2e6 }]);
    bench.advance(seconds(5));
    expect(times).toEqual([3000]);
  });

  test('a stopped schedule stays stopped when the clock is set, and a restart goes on by the new time', () => {
    useZone('UTC');
    const bench = new Bench();
    const runs: string[] = [];
    schedule('30 6 * * *', (due) => runs.push(due.toISOString()), { name: 'pump' });
    bench.advance(0);
    bench.rows('stop pump');
    bench.rows('date 2025-01-01 06:00');
    bench.advance(hours(1));
    bench.rows('restart pump');
    bench.advance(hours(24));
    expect(runs).toEqual(['2025-01-02T06:30:00.000Z']);
  });

  test("retimes a C API's timer under the API's own state", () => {
    const bench = new Bench();
    const timer = { name: 'z' };
    k_timer_init(timer, null, null);
    k_timer_start(timer, K_MSEC(1000), K_MSEC(1000));
    bench.rows('start z 10ms 10ms');
    bench.advance(ms(55));
    expect(k_timer_status_get(timer)).toBe(5);
  });

  test('takes an id, and refuses a name that two timers have', () => {
    const bench = new Bench();
    every(ms(100), nothing, { name: 'twin' });
    every(ms(100), nothing, { name: 'twin' });
    const [one, other] = bench.rows('list').map((row) => row.id);
    expect(() => bench.rows('stop twin')).toThrow(`"twin" is both #${one} and #${other}: use an id`);
    expect(bench.rows('list').map((row) => row.state)).toEqual(['running', 'running']);
    expect(bench.rows(`stop ${one}`)).toMatchObject([{ id: one, state: 'stopped' }]);
    expect(bench.rows(`stop #${other}`)).toMatchObject([{ id: other, state: 'stopped' }]);
  });

  test.each(['two words', 'say "hi"', 'back\\slash\\', '\x1b[2J\r\n', '--json', 'reset', '7', '-', '");reset();("'])(
    'the name %j is reached in quotes',
    (name) => {
      const bench = new Bench();
      every(ms(1), nothing, { name });
      bench.advance(ms(1));
      expect(bench.rows(`stop ${JSON.stringify(name)}`)).toMatchObject([{ name, state: 'stopped' }]);
      expect(bench.rows(`stats ${JSON.stringify(name)}`)).toMatchObject([{ name, expiries: 1 }]);
      expect(bench.text('list')).toContain(name === 'reset' ? name : JSON.stringify(name));
    },
  );

  test.each([
    ['stop Blink', '"Blink" is no timer'],
    ['stop ""', '"" is no timer'],
    ['stop 0', '"0" is no timer'],
    ['stop', 'usage: stop NAME'],
    ['stop blink now', 'usage: stop NAME'],
    ['start blink', 'usage: start NAME DELAY [PERIOD]'],
    ['start blink 1s 1s 1s', 'usage: start'],
    ['start blink 500', '"500" needs a unit'],
    ['start blink 1s 500', '"500" needs a unit'],
    ['start blink 1s 0s', 'a period is at least 1us'],
    ['start blink 1s -1s', 'is negative'],
    ['start blink 1s soon', '"1s soon" is not a time'],
    ['stop "blink', 'a quote is not closed'],
    ['stop "a\\q"', '"\\"a\\\\q\\"" has a bad escape'],
    ['list all', 'usage: list'],
    ['trace', 'usage: trace on/off/dump'],
    ['lsit', '"lsit" is no command'],
    ['constructor', 'is no command'],
    [`list${' x'.repeat(20)}`, 'too many words'],
  ])('%s is refused, and changes nothing', (line, message) => {
    const bench = new Bench();
    every(ms(100), nothing, { name: 'blink' });
    const before = bench.rows('list');
    expect(() => bench.rows(line)).toThrow(message);
    expect(bench.rows('list')).toEqual(before);
  });
});

describe('stats', () => {
  test('counts expiries, missed periods, errors, lateness and callback time', () => {
    const bench = new Bench();
    let count = 0;
    const work = (): void => {
      bench.board.stall(++count * 1000);
      if (count === 3) throw new Error('broken');
    };
    every(ms(10), work, { name: 'work', missed: 'skip' });
    bench.advance(ms(15));
    bench.board.stall(ms(20));
    bench.advance(ms(9));
    expect(bench.rows('stats work')).toEqual([
      {
        tw: 'stats',
        id: null,
        name: 'work',
        expiries: 3,
        missed: 1,
        errors: 1,
        late_mean_us: 5000,
        late_worst_us: 15_000,
        run_mean_us: 2000,
        run_worst_us: 3000,
        run_total_us: 6000,
      },
    ]);
    expect(bench.errors).toEqual(['work: Error: broken']);
    expect(bench.rows('STATS Reset')).toEqual([]);
    expect(() => bench.rows('stats work')).toThrow('"work" has no statistics');
  });

  test('counts the rejection of an async callback', async () => {
    const bench = new Bench();
    after(ms(1), () => Promise.reject(new Error('late')), { name: 'send' });
    bench.advance(ms(1));
    await Promise.resolve();
    expect(bench.rows('stats')).toMatchObject([{ name: 'send', expiries: 1, errors: 1 }]);
  });

  test('a nameless periodic timer goes by its id, and nameless one-shots share a row', () => {
    const bench = new Bench();
    every(ms(10), nothing);
    after(ms(11), nothing);
    after(ms(12), nothing);
    const [{ id }] = bench.rows('list');
    bench.advance(ms(30));
    expect(bench.rows('stats').map((row) => [row.id, row.name, row.expiries])).toEqual([
      [id, null, 3],
      [null, '(unnamed)', 2],
    ]);
    expect(bench.rows(`stats #${id}`)).toMatchObject([{ id, expiries: 3 }]);
  });

  test('keeps 64 rows and one for the others, and loses no expiry', () => {
    const bench = new Bench();
    for (let index = 0; index < 300; index++) after(ms(1), nothing, { name: `t${index}` });
    bench.advance(ms(1));
    expect(bench.rows('stats')).toHaveLength(65);
    expect(bench.rows('stats (others)')).toMatchObject([{ expiries: 236 }]);
  });

  test('takes no more rows when RAM is short', () => {
    let room = true;
    const bench = new Bench({ hal: { hasRoom: () => room } });
    for (const name of ['a', 'b', 'c']) after(ms(1), nothing, { name });
    room = false;
    bench.advance(ms(1));
    expect(bench.rows('stats')).toMatchObject([{ name: '(others)', expiries: 3 }]);
    expect(() => bench.rows('trace on')).toThrow('not enough RAM for a trace');
  });
});

describe('trace', () => {
  test('keeps the last 100 expiries from on to off', () => {
    const bench = new Bench();
    expect(bench.rows('trace dump')).toEqual([]);
    every(ms(1), nothing, { name: 'fast' });
    bench.advance(ms(10));
    bench.rows('trace on');
    bench.advance(ms(2));
    expect(bench.rows('trace dump').map((row) => row.at_us)).toEqual([11_000, 12_000]);
    bench.advance(ms(238));
    bench.rows('trace off');
    bench.advance(ms(10));
    expect(bench.rows('trace dump').map((row) => row.at_us)).toEqual(
      Array.from({ length: 100 }, (_, index) => (151 + index) * 1000),
    );
  });

  test('has the lateness, run time and fate of each', () => {
    const bench = new Bench();
    const fail = (): void => {
      bench.board.stall(700);
      throw new Error('broken');
    };
    every(ms(10), fail, { name: 'bad', missed: 'skip' });
    bench.rows('trace on');
    bench.board.stall(ms(35));
    bench.advance(0);
    expect(bench.rows('trace dump')).toMatchObject([
      { name: 'bad', at_us: 35_000, late_us: 25_000, run_us: 700, missed: 2, failed: true },
    ]);
  });

  test('a dump over a slow line is not overwritten by a fast timer, and recording goes on after it', () => {
    const bench = new Bench({ millisPerByte: 1 });
    every(ms(1), nothing);
    bench.rows('trace on');
    bench.advance(ms(200));
    const times = bench.rows('trace dump').map((row) => Number(row.at_us));
    expect(times).toEqual(Array.from({ length: 100 }, (_, index) => times[0] + index * 1000));
    const end = uptime();
    bench.advance(ms(100));
    expect(bench.rows('trace dump')[99].at_us).toBe(end + 100_000);
  });
});

describe('the clocks', () => {
  test('date steps the time of day, and not uptime', () => {
    useZone('Europe/Berlin');
    const bench = new Bench();
    bench.advance(seconds(90));
    expect(bench.text('date')).toBe('date: 2026-01-01T00:01:30.000Z\nlocal: 2026-01-01 01:01:30\n');
    expect(bench.text('date 2027-01-31 08:30 +01:00')).toBe(
      'date: 2027-01-31T07:30:00.000Z\nlocal: 2027-01-31 08:30:00\n',
    );
    expect(timeOfDay().toISOString()).toBe('2027-01-31T07:30:00.000Z');
    expect(bench.text('uptime')).toBe('uptime: 1m30s\n');
  });

  test.each([
    ['2027-01-01 06:30', '2027-01-01T05:30:00.000Z', '2027-01-01 06:30:00'],
    ['2027-07-01T06:30:15', '2027-07-01T04:30:15.000Z', '2027-07-01 06:30:15'],
    ['2027-03-28 01:30', '2027-03-28T00:30:00.000Z', '2027-03-28 01:30:00'],
    ['2027-03-28 02:30', '2027-03-28T01:30:00.000Z', '2027-03-28 03:30:00'],
  ])('date %s is local time, and the answer says what was understood', (text, date, local) => {
    useZone('Europe/Berlin');
    expect(new Bench().rows(`date ${text}`)).toEqual([{ tw: 'date', date, local }]);
  });

  test('source gives the health, and trim changes the rate', () => {
    const bench = new Bench({ hal: { health: () => 'signal lost' } });
    expect(bench.rows('trim +100 PPM')).toEqual([
      { tw: 'source', source: 'tickless', health: 'signal lost', trim_ppm: 100, reference: null, breaks: 0 },
    ]);
    bench.advance(seconds(10));
    expect(uptime()).toBe(10_001_000);
    expect(bench.rows('trim -12.5')).toMatchObject([{ trim_ppm: -12.5 }]);
    expect(bench.text('source')).toBe(
      'source: tickless\nhealth: signal lost\ntrim_ppm: -12.5\nreference: -\nbreaks: 0\n',
    );
  });

  test.each(['1,5', '1e3', '--5', '5%', '1 2', 'fast', '200001'])('trim %s is refused', (text) => {
    const bench = new Bench();
    expect(() => bench.rows(`trim ${text}`)).toThrow(/is not a trim|invalid ppm/);
    expect(getTrim()).toBe(0);
  });

  test('trim is refused while a reference sets it', () => {
    const bench = new Bench();
    trimState().reference = (): string => 'locked';
    expect(() => bench.rows('trim 5')).toThrow('discipline is setting the trim');
    expect(bench.rows('source')).toMatchObject([{ reference: 'locked', trim_ppm: 0 }]);
  });
});

describe('the saved trim', () => {
  test('has a format version, and is applied at each boot', () => {
    const bench = new Bench();
    bench.rows('trim -12.5');
    expect(bench.files.size).toBe(0);
    bench.rows('trim save');
    expect([...bench.files]).toEqual([['tickwork.trim', '{"version":1,"ppm":-12.5}']]);
    bench.rows('trim 3');
    bench.boot();
    expect(getTrim()).toBe(-12.5);
  });

  test.each(['\xef\xbb\xbf{"version":1,"ppm":7}', '{\r\n  "ppm": 7,\r\n  "version": 1,\r\n  "note": "x"\r\n}\r\n'])(
    '%j is read',
    (text) => {
      const bench = new Bench({ files: { 'tickwork.trim': text } });
      bench.boot();
      expect([getTrim(), bench.errors]).toEqual([7, []]);
    },
  );

  test.each(['{"version":2,"ppm":7}', '{"version":1,"ppm":"7"}', '{"version":1}', '{"version":1,"pp', '7', 'null', ''])(
    '%j is reported, ignored and kept',
    (text) => {
      const bench = new Bench();
      bench.files.set('tickwork.trim', text);
      bench.boot();
      expect(bench.errors).toEqual([expect.stringMatching(/^tickwork\.trim: /)]);
      expect([getTrim(), bench.files.get('tickwork.trim')]).toEqual([0, text]);
    },
  );
});

test('memory gives the free RAM', () => {
  expect(new Bench().rows('memory')).toEqual([{ tw: 'memory', free_blocks: 900, total_blocks: 1200 }]);
});

test('a shutdown ends a reply that is under way', () => {
  const bench = new Bench({ millisPerByte: 1 });
  bench.tw('help');
  bench.advance(ms(50));
  shutdown();
  expect(bench.settle()).toMatch(/^help .*\n$/);
});

test('help has every command, and is what tw() gives', () => {
  const bench = new Bench();
  expect(bench.rows('help').map((row) => String(row.usage).split(' ')[0])).toEqual([
    'help',
    'uptime',
    'date',
    'list',
    'stats',
    'start',
    'stop',
    'restart',
    'memory',
    'source',
    'trim',
    'trace',
  ]);
  expect(bench.text()).toContain('start NAME DELAY [PERIOD]  retime');
});
