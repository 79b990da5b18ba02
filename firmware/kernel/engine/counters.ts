/** Counts expiries and turns, and shows them to an observer. Only a program that asks for either pays for it. */
import {
  COUNTERS,
  detailIn,
  ERRORS,
  EXPIRIES,
  LATE_SUM,
  MISSED,
  PERIODIC,
  RELAY,
  SLOTS,
  TOOK_SUM,
} from './contract.ts';
import type { Expiry, Key, Turn } from './contract.ts';
import { now, observePass } from './pass.ts';
import { sourceGeneration } from './source.ts';
import { entryFrom } from './table.ts';
import type { Entry } from './table.ts';
import { observeTurns } from './turns.ts';

let keys: Key[] | undefined;
let rowFor: (key: Key) => number;
let rows: number[][] = [];
let observer: ((expiry: Expiry) => void) | undefined;
/** The turn that is under way, and the kernel that it belongs to. */
let turn: Expiry | undefined;
let turnGeneration = 0;

function rowOf(expiry: Expiry): number {
  const key = expiry.detail.name || (expiry.periodic ? expiry.timer : 0);
  const index = keys!.indexOf(key);
  return index < 0 ? rowFor(key) : index;
}

function addSample(row: number[], sum: number, sample: number): void {
  row[sum] += sample;
  if (sample > row[sum + 1]) row[sum + 1] = sample;
}

function record(expiry: Expiry, entry?: Entry): void {
  if (keys) {
    const index = entry && entry.row !== undefined ? entry.row : rowOf(expiry);
    const row = rows[index];
    if (entry) entry.row = index;
    row[EXPIRIES]++;
    row[MISSED] += expiry.missed;
    if (expiry.failed) row[ERRORS]++;
    addSample(row, LATE_SUM, Math.max(0, expiry.start - expiry.due));
    addSample(row, TOOK_SUM, expiry.took);
  }
  if (observer) observer(expiry);
}

function onExpiry(entry: Entry, due: number, missed: number, start: number, end: number, failed: boolean): void {
  const took = Math.max(0, end - start);
  // What a callback takes in the middle of a task's turn is not the task's.
  if (turn) turn.took -= took;
  if (entry.mode === RELAY) return;
  const periodic = !!(entry.mode! & PERIODIC);
  record({ timer: entry.id, detail: detailIn(entry.label), periodic, due, missed, start, took, failed }, entry);
}

function onTurn(next: Turn | undefined): void {
  const start = now();
  const ended = turnGeneration === sourceGeneration() && turn;
  turnGeneration = sourceGeneration();
  turn = next && {
    timer: next[0].id,
    detail: next[0],
    periodic: false,
    task: true,
    due: next[3] === undefined ? start : next[3],
    missed: 0,
    start,
    took: 0,
  };
  if (!ended) return;
  ended.took = Math.max(0, ended.took + start - ended.start);
  record(ended);
}

function listen(): void {
  observePass(onExpiry);
  observeTurns(onTurn);
}

/** From now on, counts under the row that a key has in `known`. `findRow` gives the row for any other key. */
export function countBy(known: Key[], findRow: (key: Key) => number): void {
  keys = known;
  rowFor = findRow;
  rows = [];
  for (let entry = entryFrom(0); entry; entry = entryFrom((entry.id & (SLOTS - 1)) + 1)) entry.row = undefined;
  listen();
}

/** Makes room for `count` rows. New ones are zero. */
export function setRows(count: number): boolean {
  while (rows.length < count) {
    const row: number[] = [];
    while (row.length < COUNTERS) row.push(0);
    rows.push(row);
  }
  return true;
}

/** Returns a counter after adding `amount` to it. A negative amount clears it. */
export function addToCounter(row: number, counter: number, amount: number): number {
  return (rows[row][counter] = amount < 0 ? 0 : rows[row][counter] + amount);
}

/** There is room for one observer. */
export function setObserver(listener: typeof observer): void {
  observer = listener;
  listen();
}
