/** The table of `tickwork top`: the timers and their statistics side by side, the greediest first. */
import { formatDuration } from '../../firmware/console/format.ts';
import { ask, type Row, type Shell, type StatsRow, type TimerRow } from './rows.ts';
import { formatRows } from './table.ts';
import { printable } from './text.ts';

export interface Sample {
  uptime: number;
  source: Row;
  timers: TimerRow[];
  stats: StatsRow[];
}

export async function takeSample(shell: Shell): Promise<Sample> {
  const [source] = await ask(shell, 'source');
  const timers = await ask<TimerRow>(shell, 'list');
  const stats = await ask<StatsRow>(shell, 'stats');
  const [{ uptime_us }] = await ask(shell, 'uptime');
  return { uptime: Number(uptime_us), source, timers, stats };
}

/** Statistics go by name, and by id for a timer without one. */
function keyOf({ id, name }: TimerRow | StatsRow): string | number | null {
  return name ?? id;
}

/** The share of the time between two samples that went on one row's callbacks, from their mean. */
function loadOf(stats: StatsRow | undefined, sample: Sample, earlier: Sample | undefined): number | undefined {
  if (!earlier || sample.uptime <= earlier.uptime) return undefined;
  if (!stats) return 0;
  const before = earlier.stats.find((row) => keyOf(row) === keyOf(stats))?.expiries ?? 0;
  // A count that has gone down was reset meanwhile.
  const expiries = stats.expiries >= before ? stats.expiries - before : stats.expiries;
  return Math.min(1, (expiries * stats.run_mean_us) / (sample.uptime - earlier.uptime));
}

export function formatTop(sample: Sample, earlier?: Sample): string[] {
  const { timers, stats, source } = sample;
  const listed = new Set(timers.map(keyOf));
  // Chains of one-shots and tasks have statistics even while no timer of theirs is running.
  const pairs = [
    ...timers.map((timer) => ({ timer, counts: stats.find((row) => keyOf(row) === keyOf(timer)) })),
    ...stats.filter((row) => !listed.has(keyOf(row))).map((counts) => ({ timer: undefined, counts })),
  ];
  const rows = pairs
    .map((pair) => ({ ...pair, load: loadOf(pair.counts, sample, earlier) }))
    .sort((one, other) => (other.load ?? 0) - (one.load ?? 0))
    .map(({ timer, counts, load }): Row => ({
      tw: 'top',
      id: (timer ?? counts)?.id ?? null,
      name: (timer ?? counts)?.name ?? null,
      state: timer?.state ?? null,
      period_us: timer?.period_us ?? null,
      load: load === undefined ? null : `${(load * 100).toFixed(1)}%`,
      runs: counts?.expiries ?? 0,
      missed: counts?.missed ?? 0,
      errors: counts?.errors ?? 0,
      late_worst_us: counts?.late_worst_us ?? null,
      run_worst_us: counts?.run_worst_us ?? null,
    }));
  const facts = [
    `up ${formatDuration(Math.floor(sample.uptime / 1e6) * 1e6 || sample.uptime)}`,
    `${timers.length} timer${timers.length === 1 ? '' : 's'}`,
    `source ${source.source} (${source.health})`,
    `trim ${source.trim_ppm} ppm`,
  ];
  return [printable(facts.join(', ')), '', ...formatRows(rows)];
}
