/** What becomes of a periodic timer that cannot keep up. One that is on time never comes here. */
import { ROUND_UP } from '../../../hal/hal.ts';
import { BURST, DELAY } from './contract.ts';
import { requeue } from './queue.ts';
import type { Entry } from './table.ts';

/** Timers that are losing ground may run for this long before the one that is running is sent back again. */
const SLICE = 25000;
/** Between two calls of such a timer, tasks get up to this many turns. */
const MOST_YIELDS = 8;

let slice = 0;
let yields = 0;

export function dueOf(entry: Entry): number {
  return Math.floor(entry.base + (entry.laps || 0) * entry.span);
}

/**
 * Ctrl-C can strike even inside a statement, and leave a timer's laps out of step with its rank. The rank then counts.
 * @seldom
 */
export function realign(entry: Entry): Entry {
  if (!entry.mode || entry.losing || dueOf(entry) === entry.rank) return entry;
  entry.base = entry.rank + ROUND_UP;
  entry.laps = 0;
  return entry;
}

/** Applies the mode of a timer whose next deadline has passed already. Returns the periods that it missed. */
export function missPeriods(entry: Entry, now: number): number {
  let missed = 1;
  if (entry.mode !== BURST) {
    const limit = Math.floor(now) + 1;
    // Rounding may put the quotient one too high, so the last steps are counted.
    let laps = Math.max(entry.laps!, Math.floor((limit - entry.base) / entry.span) - 1);
    while (entry.base + laps * entry.span < limit) laps++;
    missed = laps - entry.laps!;
    // One statement, so that an interrupt cannot come between the two.
    entry.laps = entry.mode === DELAY && (entry.base = now + ROUND_UP) ? 1 : laps;
  }
  entry.rank = Math.max(dueOf(entry), entry.losing ? Math.floor(entry.mark!) : 0);
  return missed;
}

/** After a callback that took from `start` to `now`: sends a timer whose backlog grows behind all that is due. */
export function judge(entry: Entry, start: number, now: number): void {
  let goesBack = now - start > entry.span;
  if (dueOf(entry) > now) {
    goesBack = entry.losing = false;
    entry.mark = undefined;
  } else if (entry.losing) {
    goesBack = (slice += now - start) > SLICE || goesBack;
  } else {
    // It may only have been held up by another, so it keeps its place until it has used a slice.
    entry.losing = entry.mark !== undefined && now - entry.mark > entry.span;
    entry.mark = entry.losing ? 0 : now;
  }
  if (!goesBack) return;
  entry.losing = true;
  entry.rank = Math.floor((entry.mark = now));
  slice = 0;
  yields = MOST_YIELDS;
  requeue(entry);
}

/** Whether a timer that is losing ground still gives way to a task. */
export function givesWay(): boolean {
  return yields-- > 0;
}

export function resetSlice(): void {
  slice = 0;
}
