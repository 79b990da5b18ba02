/**
 * The deadline queue in portable TypeScript. Its exports are the queue's interface: on an ARM board
 * the build puts hal/espruino/native/queue.ts in its place.
 *
 * The queue never reads a clock and never calls out. Timers leave it by deadline, and then in the
 * order in which they were armed.
 */
import { NEVER } from '../../hal/hal.ts';
import { BURST, DELAY, ONCE, ROUND_UP, SLOTS } from '../../hal/queue-format.ts';
import type { Mode } from '../../hal/queue-format.ts';

/** RAM for each unit of capacity. */
export const TIMER_BYTES = 65;

// One column for each field, indexed by slot: on Espruino an object costs 28 bytes a field.
let handles: Float64Array;
let deadlines: Float64Array;
let orders: Float64Array;
let spans: Float64Array;
let slacks: Uint32Array;
let modes: Uint8Array;
// The exact deadline is `origin + periods * span`. A product has one rounding error; a sum has many.
let origins: Float64Array;
let periods: Float64Array;

// A binary heap of `size` slots with its root at 1. Position 0 is the root's parent, and may be
// vacant. A timer that is due before all others waits there, so the commonest pattern, a short
// timer among long ones, never sifts.
let heap: Uint32Array;
let positions: Uint32Array;
let size = 0;
let hasFront = false;

// A stack: the entries from `count` up are free.
let freeSlots: Uint32Array;
let count = 0;

let capacity = 0;
let serial = 0;
let order = 0;
let takenDeadline = 0;
let takenMissed = 0;

/** Forgets every timer, and leaves no capacity. Handles that were given out stay stale. */
export function clear(): void {
  capacity = count = size = 0;
  hasFront = false;
  resize(0);
}

function widen<Column extends Float64Array | Uint32Array | Uint8Array>(old: Column, wider: Column): Column {
  if (capacity) wider.set(old);
  return wider;
}

/** Raises the capacity. Returns false, with nothing changed, if that cannot be done. */
export function resize(wanted: number): boolean {
  handles = widen(handles, new Float64Array(wanted));
  deadlines = widen(deadlines, new Float64Array(wanted));
  orders = widen(orders, new Float64Array(wanted));
  spans = widen(spans, new Float64Array(wanted));
  origins = widen(origins, new Float64Array(wanted));
  periods = widen(periods, new Float64Array(wanted));
  slacks = widen(slacks, new Uint32Array(wanted));
  modes = widen(modes, new Uint8Array(wanted));
  positions = widen(positions, new Uint32Array(wanted));
  heap = widen(heap, new Uint32Array(wanted + 1));
  freeSlots = widen(freeSlots, new Uint32Array(wanted));
  for (; capacity < wanted; capacity++) freeSlots[capacity] = capacity;
  return true;
}

function precedes(slot: number, other: number): boolean {
  return (deadlines[slot] - deadlines[other] || orders[slot] - orders[other]) < 0;
}

/** Puts `slot` in the hole at `position`, or as far above or below it as its deadline demands. */
function settle(slot: number, position: number): void {
  let other: number;
  while (position > 1 && precedes(slot, (other = heap[position >> 1]))) {
    positions[(heap[position] = other)] = position;
    position >>= 1;
  }
  for (let child: number; (child = position * 2) <= size; position = child) {
    if (child < size && precedes(heap[child + 1], heap[child])) child++;
    if (precedes(slot, (other = heap[child]))) break;
    positions[(heap[position] = other)] = position;
  }
  positions[(heap[position] = slot)] = position;
}

function link(slot: number): void {
  deadlines[slot] = Math.floor(origins[slot] + periods[slot] * spans[slot]);
  orders[slot] = ++order;
  if (hasFront ? precedes(slot, heap[0]) : !size || precedes(slot, heap[1])) {
    if (hasFront) settle(heap[0], ++size);
    positions[(heap[0] = slot)] = 0;
    hasFront = true;
  } else {
    settle(slot, ++size);
  }
}

function unlink(slot: number): void {
  if (!positions[slot]) hasFront = false;
  else if (positions[slot] < size--) settle(heap[size + 1], positions[slot]);
}

function release(slot: number): void {
  deadlines[slot] = -1;
  freeSlots[--count] = slot;
}

/**
 * Adds a timer that is first due at `time`, and returns its handle, or 0 if there is no capacity.
 * `span` is the period; for a timer that expires once, the queue only stores it.
 */
export function insert(time: number, span: number, slack: number, mode: Mode): number {
  if (count === capacity) return 0;
  const slot = freeSlots[count++];
  origins[slot] = time + ROUND_UP;
  periods[slot] = 0;
  spans[slot] = span;
  slacks[slot] = slack;
  modes[slot] = mode;
  link(slot);
  return (handles[slot] = (serial = serial < 0xffffffff ? serial + 1 : 1) * SLOTS + slot);
}

/** The next deadline, or -1 for a stale handle. */
export function deadlineOf(handle: number): number {
  // Loosely, as a native call converts its arguments: a handle that was an object's key is a string.
  return handle && handles[handle & (SLOTS - 1)] == handle ? deadlines[handle & (SLOTS - 1)] : -1;
}

/** The span, or -1 for a stale handle. */
export function spanOf(handle: number): number {
  return deadlineOf(handle) < 0 ? -1 : spans[handle & (SLOTS - 1)];
}

/** The mode, or -1 for a stale handle. */
export function modeOf(handle: number): Mode | -1 {
  return deadlineOf(handle) < 0 ? -1 : (modes[handle & (SLOTS - 1)] as Mode);
}

/** The handle of the timer in a slot that is in use. */
export function handleAt(slot: number): number {
  return handles[slot];
}

/** Removes a timer. Returns how many there were before, or 0 for a stale handle. */
export function remove(handle: number): number {
  if (deadlineOf(handle) < 0) return 0;
  const slot = handle & (SLOTS - 1);
  unlink(slot);
  release(slot);
  return count + 1;
}

/** Arms a timer afresh for `time`. A stale handle changes nothing. */
export function move(handle: number, time: number): void {
  if (deadlineOf(handle) < 0) return;
  const slot = handle & (SLOTS - 1);
  unlink(slot);
  origins[slot] = time + ROUND_UP;
  periods[slot] = 0;
  link(slot);
}

/** Gives a timer another span and mode. A `move` must follow before the next `take`. */
export function reshape(handle: number, span: number, mode: Mode): void {
  if (deadlineOf(handle) < 0) return;
  spans[handle & (SLOTS - 1)] = span;
  modes[handle & (SLOTS - 1)] = mode;
}

/** Applies the mode of a periodic timer whose next deadline has passed already. */
function missPeriods(slot: number, now: number): void {
  takenMissed = 1;
  if (modes[slot] === BURST) return;
  const limit = Math.floor(now) + 1;
  // Rounding may put the quotient one too high, so the last steps are counted.
  let next = Math.max(periods[slot], Math.floor((limit - origins[slot]) / spans[slot]) - 1);
  while (origins[slot] + next * spans[slot] < limit) next++;
  takenMissed = next - periods[slot];
  periods[slot] = next;
  if (modes[slot] === DELAY) {
    origins[slot] = now + ROUND_UP;
    periods[slot] = 1;
  }
}

/**
 * Returns the handle of the first timer that is due at `now`, or 0. A timer that expires once is gone
 * by then. A periodic one is armed again, and its handle comes negated.
 */
export function take(now: number): number {
  const slot = heap[hasFront ? 0 : 1];
  if (!count || deadlines[slot] > now) return 0;
  takenDeadline = deadlines[slot];
  unlink(slot);
  if (modes[slot] === ONCE) {
    release(slot);
    return handles[slot];
  }
  takenMissed = 0;
  if (Math.floor(origins[slot] + ++periods[slot] * spans[slot]) <= now) missPeriods(slot, now);
  link(slot);
  return -handles[slot];
}

/** The deadline of the last expiry that was taken. */
export function lastDeadline(): number {
  return takenDeadline;
}

/** How many periods were missed by the last periodic timer that was taken. */
export function lastMissed(): number {
  return takenMissed;
}

/** Lowers `wake` to suit the subtree at `position`. One that is due after `wake` cannot lower it. */
function limitWake(position: number, wake: number): number {
  const slot = heap[position];
  if (position > size || deadlines[slot] >= wake) return wake;
  if (!slacks[slot]) return deadlines[slot];
  wake = limitWake(position * 2 + 1, Math.min(wake, deadlines[slot] + slacks[slot]));
  return position ? limitWake(position * 2, wake) : wake;
}

/** The latest time to wake at that leaves every timer within its slack, or `NEVER`. */
export function nextWake(): number {
  return limitWake(hasFront ? 0 : 1, NEVER);
}
