/** The running timers, by handle. This table is the truth, from which the queue can be built again. */
import { SERIAL_BASE, SLOTS } from './contract.ts';
import type { Callback, Label, Mode, Turn } from './contract.ts';
import { realign } from './periods.ts';
import { emptyQueue, restore, unlink } from './queue.ts';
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

/** By slot, in pages of 32, as the queue is. */
let pages: (Entry | undefined)[][] = [];
let slots = 0;
let freeSlots: number[] = [];
let serial = SERIAL_BASE;
let limit = 0;
let hasRoom: ((bytes: number) => boolean) | undefined;

function entryIn(slot: number): Entry | undefined {
  return slot < slots ? pages[slot >> 5][slot & 31] : undefined;
}

/** Forgets every timer. Handles that were given out stay stale. @seldom */
export function clearTable(most: number, room: typeof hasRoom): void {
  emptyQueue();
  slots = 0;
  pages = [];
  freeSlots = [];
  limit = most;
  hasRoom = room;
}

/** Puts right whatever a change that was broken off has left half done. @seldom */
export function repairTable(): void {
  freeSlots = [];
  emptyQueue();
  for (let slot = slots; slot--;) {
    const entry = entryIn(slot);
    if (entry) restore(realign(entry));
    else freeSlots.push(slot);
  }
}

/** Whether a start that found no room met `maxTimers`, and not the end of RAM. */
export function isAtLimit(): boolean {
  return slots >= limit;
}

function grow(): number | undefined {
  if (slots >= limit || !(slots % BATCH || !hasRoom || hasRoom(BATCH * TIMER_BYTES))) return undefined;
  if (!pages[slots >> 5]) pages.push([]);
  return slots++;
}

/** Gives the timer a handle, which it returns, or 0 if there is no room. */
export function enter(entry: Entry): number {
  const slot = freeSlots.length ? freeSlots.pop() : grow();
  if (slot === undefined) return 0;
  entry.id = (serial = serial < 0xffffffff ? serial + 1 : SERIAL_BASE + 1) * SLOTS + slot;
  return (pages[slot >> 5][slot & 31] = entry).id;
}

export function release(entry: Entry): void {
  const slot = entry.id & (SLOTS - 1);
  pages[slot >> 5][slot & 31] = undefined;
  freeSlots.push(slot);
  unlink(entry);
}

export function find(handle: number): Entry | undefined {
  const entry = entryIn(handle & (SLOTS - 1));
  // Loosely, as a native call converts its arguments: a handle that was an object's key is a string.
  return entry && entry.id == handle ? entry : undefined;
}

/** The timer in the lowest slot that is `slot` or above. */
export function entryFrom(slot: number): Entry | undefined {
  while (slot < slots && !entryIn(slot)) slot++;
  return entryIn(slot);
}
