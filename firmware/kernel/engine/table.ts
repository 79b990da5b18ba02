/** The running timers, by handle. This table is the truth, from which the queue can be built again. */
import { SERIAL_BASE, SLOTS } from './contract.ts';
import type { Callback, Label, Mode, Turn } from './contract.ts';
import { rebuild, unlink } from './queue.ts';
import type { Node } from './queue.ts';

/** A field that is missing takes no RAM. */
export interface Entry extends Node {
  /** Its handle. */
  id: number;
  run: Callback | Turn;
  /** The period, or for a timer that expires once, the delay that `restart` counts again. */
  span: number;
  /** The exact deadline, plus `ROUND_UP`, is `base + laps * span`. A product has one rounding error; a sum has many. */
  base: number;
  laps?: number;
  mode?: Mode;
  /** When it was started, unless that was one span before it is first due. */
  since?: number;
  label?: Label;
  /** Set while a periodic timer has a backlog: when it was last served or, if it is `losing` ground, sent back. */
  mark?: number;
  losing?: boolean;
  row?: number;
}

/** Timers start this many at a time before RAM is counted again, and take about this much each. */
const BATCH = 4;
const TIMER_BYTES = 200;

let entries: (Entry | undefined)[] = [];
let freeSlots: number[] = [];
let serial = SERIAL_BASE;
let limit = 0;
let hasRoom: ((bytes: number) => boolean) | undefined;

/** Forgets every timer. Handles that were given out stay stale. */
export function clearTable(most: number, room: typeof hasRoom): void {
  rebuild((entries = []));
  freeSlots = [];
  limit = most;
  hasRoom = room;
}

/** Puts right whatever a change that was broken off has left half done. */
export function repairTable(): void {
  freeSlots = [];
  for (let slot = entries.length; slot--;) if (!entries[slot]) freeSlots.push(slot);
  rebuild(entries);
}

/** Whether a start that found no room met `maxTimers`, and not the end of RAM. */
export function isAtLimit(): boolean {
  return entries.length >= limit;
}

function grow(): number | undefined {
  const slot = entries.length;
  return slot < limit && (slot % BATCH || !hasRoom || hasRoom(BATCH * TIMER_BYTES)) ? slot : undefined;
}

/** Gives the timer a handle, which it returns, or 0 if there is no room. */
export function enter(entry: Entry): number {
  const slot = freeSlots.length ? freeSlots.pop() : grow();
  if (slot === undefined) return 0;
  entry.id = (serial = serial < 0xffffffff ? serial + 1 : SERIAL_BASE + 1) * SLOTS + slot;
  return (entries[slot] = entry).id;
}

export function release(entry: Entry): void {
  entries[entry.id & (SLOTS - 1)] = undefined;
  freeSlots.push(entry.id & (SLOTS - 1));
  unlink(entry);
}

export function find(handle: number): Entry | undefined {
  const entry = entries[handle & (SLOTS - 1)];
  // Loosely, as a native call converts its arguments: a handle that was an object's key is a string.
  return entry && entry.id == handle ? entry : undefined;
}

/** The timer in the lowest slot that is `slot` or above. */
export function entryFrom(slot: number): Entry | undefined {
  while (slot < entries.length && !entries[slot]) slot++;
  return entries[slot];
}
