/** What `tickwork top` reads from a board, and the figures that two readings give. */
import { ask, type MemoryRow, type Row, type Shell, type StatsRow, type TimerRow } from '../rows.ts';

export interface Sample {
  uptime: number;
  source: Row;
  /** A program of the first release cannot say. */
  memory?: MemoryRow;
  timers: TimerRow[];
  stats: StatsRow[];
}

/** One line of the table: a timer, the statistics of its name, or both. */
export interface Entry {
  id: number | null;
  name: string | null;
  timer?: TimerRow;
  counts?: StatsRow;
  /** The share of the time since the sample before, if there was one. */
  load?: number;
}

export async function takeSample(shell: Shell): Promise<Sample> {
  const [source] = await ask(shell, 'source');
  const memory = (await shell.run('memory')).find((row): row is MemoryRow => row.tw === 'memory');
  const timers = await ask<TimerRow>(shell, 'list');
  const stats = await ask<StatsRow>(shell, 'stats');
  const [{ uptime_us }] = await ask(shell, 'uptime');
  return { uptime: Number(uptime_us), source, memory, timers, stats };
}

/** Statistics go by name, and by id for a timer without one. */
function keyOf({ id, name }: TimerRow | StatsRow): string | number | null {
  return name ?? id;
}

/** A program of the first release gives only the mean. */
function runTime(counts: StatsRow | undefined): number {
  return counts ? Number(counts.run_total_us ?? counts.expiries * counts.run_mean_us) : 0;
}

function loadOf(counts: StatsRow | undefined, sample: Sample, earlier: Sample | undefined): number | undefined {
  if (!earlier || sample.uptime <= earlier.uptime) return undefined;
  if (!counts) return 0;
  const before = earlier.stats.find((row) => keyOf(row) === keyOf(counts));
  const wasReset = before !== undefined && counts.expiries < before.expiries;
  const spent = runTime(counts) - (wasReset ? 0 : runTime(before));
  return Math.max(0, Math.min(1, spent / (sample.uptime - earlier.uptime)));
}

export function entriesOf(sample: Sample, earlier: Sample | undefined): Entry[] {
  const unclaimed = new Map(sample.stats.map((row) => [keyOf(row), row]));
  const listed = sample.timers.map((timer) => {
    // Timers of one name share their statistics, which go to the first, so that the loads add up.
    const counts = unclaimed.get(keyOf(timer));
    unclaimed.delete(keyOf(timer));
    return { id: timer.id, name: timer.name, timer, counts };
  });
  // Chains of one-shots and tasks have statistics even while no timer of theirs is running.
  const others = [...unclaimed.values()].map((counts) => ({ id: counts.id, name: counts.name, counts }));
  return [...listed, ...others].map((entry) => ({ ...entry, load: loadOf(entry.counts, sample, earlier) }));
}
