/** Turns the benchmark's figures into its tables. */
import type { Costs } from './costs.ts';
import type { Results } from './measure.ts';
import { markdownTable } from './table.ts';

export const OPERATIONS = {
  hop: 'Hop',
  expiry: 'Periodic expiry',
  startAndCancel: 'Start and cancel',
  restart: 'Restart',
} as const;
export const SUBJECTS = { builtIn: 'Built-in', tickwork: 'Tickwork', portable: 'Tickwork, portable' } as const;

const LATENESS = {
  lateMedian: 'Lateness, median',
  late99: 'Lateness, 99th percentile',
  lateWorst: 'Lateness, worst',
} as const;
/** It counts the queue's spare room too. */
const blocksPerTimer = (costs: Costs[]): number => (costs.at(-1)!.blocks - costs[0].blocks) / costs.at(-1)!.pending;
const millis = (value: number): string => `${value.toFixed(2)} ms`;

export function entriesOf<Key extends string>(labels: Record<Key, string>): [Key, string][] {
  return Object.entries(labels) as [Key, string][];
}

/** The largest factor by which an operation is dearer with more timers pending than with fewer. */
function worstGrowth(costs: Costs[]): number {
  const pairs = costs.flatMap((fewer, index) => costs.slice(index + 1).map((more) => [fewer, more]));
  return Math.max(...pairs.flatMap(([fewer, more]) => entriesOf(OPERATIONS).map(([key]) => more[key] / fewer[key])));
}

function targetTable({ costs, edges, busyLateness, wakeUps, ...clocks }: Results): string {
  const row = (what: string, builtIn: string, tickwork: string, target: string, isMet: boolean): string[] => [
    ...[what, builtIn, tickwork, target],
    isMet ? 'met' : '**missed**',
  ];
  const hopRow = (pending: number, target: string, leastSpeedUp: number): string[] => {
    const [theirs, ours] = [costs.builtIn, costs.tickwork].map(
      (rows) => rows.find((entry) => entry.pending === pending)!.hop,
    );
    const ratio =
      ours < theirs ? `${(theirs / ours).toFixed(1)} times faster` : `${(ours / theirs).toFixed(1)} times slower`;
    return row(
      `Hop, ${pending} pending`,
      millis(theirs),
      `${millis(ours)}, ${ratio}`,
      target,
      theirs / ours >= leastSpeedUp,
    );
  };
  const growth = worstGrowth(costs.tickwork);
  const blocks = blocksPerTimer(costs.tickwork);
  const edgeError = Math.abs(edges.tickwork.counted - edges.tickwork.sent);
  const { withoutSlack, withSlack } = wakeUps;
  return markdownTable(
    ['Measure', 'Built-in', 'Tickwork', 'Target', 'Result'],
    [
      hopRow(500, 'at least 8 times faster', 8),
      hopRow(100, 'at least 1.8 times faster', 1.8),
      hopRow(0, 'at most 3.5 times slower', 1 / 3.5),
      row(
        'Worst growth of an operation, up to 500 pending',
        `${worstGrowth(costs.builtIn).toFixed(0)} times`,
        `${((growth - 1) * 100).toFixed(1)} %`,
        'at most 15 %',
        growth <= 1.15,
      ),
      row(
        'RAM for a running timer',
        `${blocksPerTimer(costs.builtIn).toFixed(1)} blocks`,
        `${blocks.toFixed(1)} blocks`,
        'at most 4',
        blocks <= 4,
      ),
      row(
        'A 32,768 Hz pin, JavaScript blocked for 1 s',
        `${edges.builtIn.counted} of ${edges.builtIn.sent} edges`,
        `uptime within ${edgeError.toFixed(2)} of ${edges.tickwork.sent} edges`,
        'within one edge',
        edgeError <= 1,
      ),
      row(
        'Lateness during a 500 ms busy loop',
        millis(busyLateness.builtIn),
        `${millis(busyLateness.tickwork)} with \`nativeTimerSource\``,
        'at most 3 ms',
        busyLateness.tickwork <= 3,
      ),
      row(
        'A 60 Hz period, against its own clock',
        `gains ${clocks.builtInSecondsADay.toFixed(2)} s a day`,
        `every deadline within ${clocks.deadlineErrorMicros.toFixed(2)} µs`,
        'under 1 µs',
        clocks.deadlineErrorMicros < 1,
      ),
      row(
        'A clock 1 % off, after a minute of a 1 Hz reference',
        'no correction',
        `${Math.abs(clocks.disciplinePpm).toFixed(2)} ppm`,
        'within 5 ppm',
        Math.abs(clocks.disciplinePpm) <= 5,
      ),
      row(
        'Wake-ups for 20 timers of 1 to 5 s, with 20 % slack',
        'no slack',
        `${withSlack.wakeUps} for ${withSlack.expiries} expiries (${withoutSlack.wakeUps} without slack)`,
        'at most half',
        withSlack.wakeUps <= withSlack.expiries / 2,
      ),
    ],
  );
}

function costTable({ costs }: Results): string {
  const rowsOf = (label: string, cell: (entry: Costs) => string): string[][] =>
    entriesOf(SUBJECTS).map(([subject, name], index) => [index ? '' : label, name, ...costs[subject].map(cell)]);
  return markdownTable(
    ['Measure', 'Timers', ...costs.builtIn.map(({ pending }) => `${pending} pending`)],
    [
      ...entriesOf({ ...OPERATIONS, ...LATENESS }).flatMap(([key, label]) =>
        rowsOf(`${label}, ms`, (entry) => entry[key].toFixed(2)),
      ),
      ...rowsOf('Blocks in use, with the probe', (entry) => `${entry.blocks}`),
    ],
  );
}

export function reportOf(results: Results): string {
  return `${targetTable(results)}\n\n${costTable(results)}`;
}
