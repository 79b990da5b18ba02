/** A ring of the latest expiries. It takes RAM from `trace on` until the next `trace on`. */
import { hal } from '../kernel/core.ts';
import { idOf } from '../kernel/inspect.ts';
import type { Expiry } from '../kernel/observe.ts';
import type { Row } from './format.ts';

const SIZE = 100;
const FIELDS = 6;

let numbers: Float64Array;
let names: (string | undefined)[] = [];
let recorded = 0;
let recording = false;

/** One expiry as a line of a trace. The simulator's traces have the same rows. */
export function eventRow(name: string | undefined, fields: ArrayLike<number>, at: number): Row {
  return {
    tw: 'event',
    id: idOf(fields[at]),
    name: name || null,
    at_us: Math.round(fields[at + 2]),
    late_us: Math.round(fields[at + 2] - fields[at + 1]),
    run_us: Math.round(fields[at + 3]),
    missed: fields[at + 4],
    failed: fields[at + 5] > 0,
  };
}

export function eventFields(expiry: Expiry): number[] {
  return [expiry.timer, expiry.due, expiry.start, expiry.took, expiry.missed, expiry.failed ? 1 : 0];
}

export function traceExpiry(expiry: Expiry): void {
  if (!recording) return;
  const index = recorded++ % SIZE;
  names[index] = expiry.detail.name;
  numbers.set(eventFields(expiry), index * FIELDS);
}

/** Empties the ring, and records from now on. */
export function startTrace(): void {
  // The names take about a third as much again.
  if (!numbers && hal.hasRoom && !hal.hasRoom(SIZE * FIELDS * 11)) throw new Error('not enough RAM for a trace');
  numbers = numbers || new Float64Array(SIZE * FIELDS);
  names = [];
  recorded = 0;
  recording = true;
}

/** Returns whether it was recording. */
export function setRecording(on: boolean): boolean {
  const was = recording;
  recording = on;
  return was;
}

/** The event at `index`, counted from the oldest, or nothing past the newest. */
export function traceRow(index: number): Row | undefined {
  const at = (Math.max(0, recorded - SIZE) + index) % SIZE;
  return index < Math.min(recorded, SIZE) ? eventRow(names[at], numbers, at * FIELDS) : undefined;
}
