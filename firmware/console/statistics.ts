/** Counts for each timer, in bounded memory. Timers of one name share a row, which outlives them. */
import { hal, mask, unmask } from '../kernel/core.ts';
import { idOf } from '../kernel/inspect.ts';
import type { Expiry } from '../kernel/observe.ts';
import { deadlineOf } from '#queue';
import type { Step } from './commands.ts';
import { refuse } from './refuse.ts';
import { idIn, nameIn } from './words.ts';

const MOST_ROWS = 64;
const ROW_BYTES = 160;
const OTHERS = '(others)';
const UNNAMED = '(unnamed)';

const EXPIRIES = 0;
const MISSED = 1;
const ERRORS = 2;
const LATE_SUM = 3;
const LATE_WORST = 4;
const TOOK_SUM = 5;
const TOOK_WORST = 6;
const FIELDS = 7;

/** A name, or the handle of a periodic timer that has none. */
type Key = string | number;

let keys: Key[];
let rows: Float64Array[];
let probes = 0;

export function resetStatistics(): void {
  mask();
  keys = [];
  rows = [];
  unmask();
}

function countsFor(key: Key): Float64Array {
  let index = keys.indexOf(key);
  if (index >= 0) return rows[index];
  index = keys.length;
  if (key !== OTHERS && (index >= MOST_ROWS || (hal.hasRoom && !hal.hasRoom(ROW_BYTES)))) {
    // One row is looked at each time, for a nameless timer that has ended.
    const old = keys[(index = probes++ % index)];
    if (typeof old !== 'number' || deadlineOf(old) >= 0) return countsFor(OTHERS);
  }
  keys[index] = key;
  return (rows[index] = new Float64Array(FIELDS));
}

export function countExpiry(expiry: Expiry): void {
  const counts = countsFor(expiry.detail.name || (expiry.periodic ? expiry.timer : UNNAMED));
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
  countsFor(name || UNNAMED)[ERRORS]++;
}

/** Every row, or those that `word` names. */
export function statsCommand(word: string | undefined): Step {
  const name = word && nameIn(word);
  let index = 0;
  let shown = !word;
  return () => {
    const key = keys[index];
    const counts = rows[index++];
    if (!counts) return !shown && refuse('has no statistics', name);
    const id = typeof key === 'number' ? idOf(key) : null;
    const expiries = counts[EXPIRIES] || 1;
    if (word && key !== name && id !== idIn(word)) return true;
    shown = true;
    return {
      tw: 'stats',
      id,
      name: id ? null : key,
      expiries: counts[EXPIRIES],
      missed: counts[MISSED],
      errors: counts[ERRORS],
      late_mean_us: Math.round(counts[LATE_SUM] / expiries),
      late_worst_us: Math.round(counts[LATE_WORST]),
      run_mean_us: Math.round(counts[TOOK_SUM] / expiries),
      run_worst_us: Math.round(counts[TOOK_WORST]),
    };
  };
}
