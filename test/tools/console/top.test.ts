import picocolors from 'picocolors';
import stringWidth from 'string-width';
import { expect, test } from 'vitest';
import { columnForKey } from '../../../tools/console/top/columns.ts';
import { formatTop, UNBOUNDED } from '../../../tools/console/top/view.ts';

const timer = (id, name) => ({ tw: 'timer', id, name, api: 'native', state: 'running', left_us: 1500, period_us: 1e5 });

function stats(id, name, expiries, run, rest = {}) {
  const times = { late_mean_us: 5, late_worst_us: 7000, run_mean_us: run, run_worst_us: 2 * run };
  return { tw: 'stats', id, name, expiries, missed: 1, errors: 2, ...times, ...rest };
}

function sample(uptime, rows, timers = [timer(1, 'idle'), timer(2, null), timer(3, 'hog')]) {
  const source = { tw: 'source', source: 'pin', health: 'ok', trim_ppm: -2 };
  return { uptime, stats: rows, timers, source, memory: { tw: 'memory', free_blocks: 9000, total_blocks: 12_000 } };
}

const EARLIER = sample(8e6, [stats(2, null, 80, 1000), stats(null, 'hog', 500, 30_000)]);
const LATER = sample(10e6, [
  stats(2, null, 100, 1000),
  stats(null, 'hog', 20, 30_000),
  stats(null, 'chain', 4, 50_000),
]);
const screen = (columns, rows, rest = {}) => ({ ...UNBOUNDED, columns, rows, ...rest });

test('the greediest is first, and there are rows that no running timer has', () => {
  expect(formatTop(LATER, EARLIER)).toEqual([
    'up 10s, 3 timers, source pin (ok), trim -2 ppm',
    'load 41.0%',
    'RAM  9,000 of 12,000 blocks free',
    '',
    'ID  NAME   STATE    PERIOD   LOAD  RUNS  MISSED  ERRORS  LATE_WORST  RUN_WORST',
    ' 3  hog    running   100ms  30.0%    20       1       2         7ms       60ms',
    ' -  chain  -             -  10.0%     4       1       2         7ms      100ms',
    ' 2  -      running   100ms   1.0%   100       1       2         7ms        2ms',
    ' 1  idle   running   100ms   0.0%     0       0       0           -          -',
  ]);
});

test('the load is the time that was spent since the table before, and counts a shared name once', () => {
  const timers = [timer(1, 'twin'), timer(2, 'twin')];
  const at = (uptime, expiries, run_total_us) =>
    sample(uptime, [stats(null, 'twin', expiries, 10, { run_total_us })], timers);
  expect(formatTop(at(11e6, 1001, 410_000), at(10e6, 1000, 10_000))[1]).toBe('load 40.0%');
});

test('a narrow terminal keeps the name, the load and the column that is sorted by', () => {
  expect(formatTop(LATER, EARLIER, screen(36, 8, { sortBy: columnForKey('r') }))).toEqual([
    'up 10s, 3 timers, source pin (ok)',
    'load 41.0%',
    'RAM  9,000 of 12,000 blocks free',
    '',
    'NAME   LOAD  RUNS  LATE_WORST',
    '-      1.0%   100         7ms',
    'hog   30.0%    20         7ms',
    '2 more  q quit  sort: n l r m e w t',
  ]);
});

test('a long name loses its middle, and no line is wider than the terminal', () => {
  const long = sample(10e6, [], [timer(1, `温度-${'sensor-'.repeat(20)}42`)]);
  for (let columns = 33; columns < 200; columns++) {
    const lines = formatTop(long, EARLIER, screen(columns, 24, { colours: picocolors.createColors(true) }));
    expect(Math.max(...lines.map((line) => stringWidth(line)))).toBeLessThanOrEqual(columns);
    expect([lines.length, lines[5]]).toEqual([24, expect.stringMatching(/温度-\S*…\S*42 .*0\.0%/)]);
  }
});

test('bars are to scale, and what needs attention has a colour', () => {
  const { red, yellow, green } = picocolors.createColors(true);
  const broken = { ...LATER, source: { ...LATER.source, health: 'signal lost' } };
  const lines = formatTop(broken, EARLIER, screen(120, 24, { colours: picocolors.createColors(true) }));
  expect(lines[0]).toContain(red('source pin (signal lost)'));
  expect(lines[2]).toContain(`[${green('███████▌'.padEnd(30))}]`);
  expect(lines[5]).toContain(`${yellow('30.0%')}  ${yellow('███'.padEnd(10))}`);
  expect(lines[5]).toContain(red('     2'));
});

test.for([
  ['n', ['-', 'chain', 'hog', 'idle']],
  ['T', ['chain', 'hog', '-', 'idle']],
])('the key %s sorts the table', ([key, names]) => {
  const lines = formatTop(LATER, EARLIER, { ...UNBOUNDED, sortBy: columnForKey(key) });
  expect(lines.slice(5).map((line) => line.trim().split(/ +/)[1])).toEqual(names);
});
