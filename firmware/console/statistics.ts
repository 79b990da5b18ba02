/** Counts for each timer, in bounded memory. Timers of one name share a row, which outlives them. */
import { perBoot } from '../kernel/boot.ts';
import { idOf } from '../kernel/inspect.ts';
import type { Expiry } from '../kernel/observe.ts';
import { deadlineOf } from '../kernel/queue.ts';
import type { Row } from './format.ts';

const MOST_ROWS = 64;

const EXPIRIES = 0;
const MISSED = 1;
const ERRORS = 2;
const LATE_SUM = 3;
const LATE_WORST = 4;
const TOOK_SUM = 5;
const TOOK_WORST = 6;

/** A name, or the handle of a periodic timer that has none. */
type Key = string | number;

const table = /*#__PURE__*/ perBoot(() => ({ keys: [] as Key[], counts: [] as Float64Array[], probe: 0 }));

function countsFor(key: Key): Float64Array {
  const state = table();
  let index = state.keys.indexOf(key);
  if (index >= 0) return state.counts[index];
  index = state.keys.length;
  if (index >= MOST_ROWS && key !== '(others)') {
    // One row is looked at each time, for a nameless timer that has ended.
    const old = state.keys[(index = state.probe++ % MOST_ROWS)];
    if (typeof old === 'string' || deadlineOf(old) >= 0) return countsFor('(others)');
  }
  state.keys[index] = key;
  return (state.counts[index] = new Float64Array(7));
}

export function countExpiry(expiry: Expiry): void {
  const counts = countsFor(expiry.detail.name || (expiry.periodic ? expiry.timer : '(unnamed)'));
  const late = expiry.start - expiry.due;
  counts[EXPIRIES]++;
  counts[LATE_SUM] += late;
  counts[TOOK_SUM] += expiry.took;
  if (late > counts[LATE_WORST]) counts[LATE_WORST] = late;
  if (expiry.took > counts[TOOK_WORST]) counts[TOOK_WORST] = expiry.took;
  if (expiry.missed) counts[MISSED] += expiry.missed;
  if (expiry.failed) counts[ERRORS]++;
}

export function countFailure(name: string | undefined): void {
  countsFor(name || '(unnamed)')[ERRORS]++;
}

export function resetStatistics(): void {
  table().keys = [];
  table().counts = [];
}

/** The row at `index`, or nothing past the last. */
export function statisticsRow(index: number): Row | undefined {
  const key = table().keys[index];
  const counts = table().counts[index];
  return (
    counts && {
      tw: 'stats',
      id: typeof key === 'number' ? idOf(key) : null,
      name: typeof key === 'number' ? null : key,
      expiries: counts[EXPIRIES],
      missed: counts[MISSED],
      errors: counts[ERRORS],
      late_mean_us: Math.round(counts[LATE_SUM] / (counts[EXPIRIES] || 1)),
      late_worst_us: Math.round(counts[LATE_WORST]),
      run_mean_us: Math.round(counts[TOOK_SUM] / (counts[EXPIRIES] || 1)),
      run_worst_us: Math.round(counts[TOOK_WORST]),
    }
  );
}
