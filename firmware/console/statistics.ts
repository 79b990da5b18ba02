/** Counts for each timer, in bounded memory. Timers of one name share a row, which outlives them. */
import { addToCounter, countBy, critical, deadlineOf, setRows } from '#engine';
import { kernel } from '../kernel/boot.ts';
import {
  COUNTERS,
  ERRORS,
  EXPIRIES,
  LATE_SUM,
  LATE_WORST,
  MISSED,
  TOOK_SUM,
  TOOK_WORST,
} from '../kernel/engine/contract.ts';
import type { Key } from '../kernel/engine/contract.ts';
import { idOf } from '../kernel/timers/inspect.ts';
import type { Step } from './step.ts';
import { refuse } from './refuse.ts';
import { idIn, nameIn } from './words.ts';

const MOST_ROWS = 64;
const ROW_BYTES = 160;
const OTHERS = '(others)';
const UNNAMED = '(unnamed)';

let keys: Key[];
let probes = 0;

/** @seldom */
export function resetStatistics(): void {
  critical(() => countBy((keys = []), rowFor));
}

/** Returns -1 if there is no RAM for even one row. */
function rowFor(key: Key): number {
  let index = keys.indexOf(key);
  if (index >= 0) return index;
  index = keys.length;
  const hal = kernel().hal;
  if (key !== OTHERS && (index >= MOST_ROWS || (hal.hasRoom && !hal.hasRoom(ROW_BYTES)))) {
    // One row is looked at each time, for a nameless timer that has ended.
    const old = keys[(index = probes++ % index)];
    if (!old || typeof old !== 'number' || deadlineOf(old) >= 0) return rowFor(OTHERS);
    for (let counter = 0; counter < COUNTERS; counter++) addToCounter(index, counter, -1);
  }
  if (!setRows(index + 1)) return -1;
  keys[index] = key;
  return index;
}

export function countFailure(name: string | undefined): void {
  critical(() => {
    const row = rowFor(name || 0);
    if (row >= 0) addToCounter(row, ERRORS, 1);
  });
}

/** Every row, or those that `word` names. */
export function statsCommand(word: string | undefined): Step {
  const name = word && nameIn(word);
  let index = 0;
  let shown = !word;
  return () => {
    const row = index++;
    if (row >= keys.length) return !shown && refuse('has no statistics', name);
    const key = keys[row] || UNNAMED;
    const count = (counter: number, among?: number): number => Math.round(addToCounter(row, counter, 0) / (among || 1));
    const id = typeof key === 'number' ? idOf(key) : null;
    const expiries = count(EXPIRIES);
    if (word && key !== name && id !== idIn(word)) return true;
    shown = true;
    return {
      tw: 'stats',
      id,
      name: id ? null : key,
      expiries,
      missed: count(MISSED),
      errors: count(ERRORS),
      late_mean_us: count(LATE_SUM, expiries),
      late_worst_us: count(LATE_WORST),
      run_mean_us: count(TOOK_SUM, expiries),
      run_worst_us: count(TOOK_WORST),
      run_total_us: count(TOOK_SUM),
    };
  };
}
