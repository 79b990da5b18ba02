/** A view of the running timers. For a stale handle, a number is -1 and anything else is undefined. */
import { NEVER, ROUND_UP } from '../../../hal/hal.ts';
import { ONCE, SLOTS } from './contract.ts';
import type { Callback, Label, Mode, Turn } from './contract.ts';
import { dueOf } from './periods.ts';
import { queue } from './queue.ts';
import { entryFrom, find } from './table.ts';
import type { Entry } from './table.ts';

export function deadlineOf(handle: number): number {
  const entry = find(handle);
  return entry ? dueOf(entry) : -1;
}

export function spanOf(handle: number): number {
  const entry = find(handle);
  return entry ? entry.span : -1;
}

/** The deadline of its last expiry or, before the first, when it was started. */
export function sinceOf(handle: number): number {
  const entry = find(handle);
  if (!entry) return -1;
  if (entry.laps) return Math.floor(entry.base + (entry.laps - 1) * entry.span);
  return Math.floor(entry.since === undefined ? entry.base - ROUND_UP - entry.span + 1 / 128 : entry.since);
}

export function modeOf(handle: number): Mode | -1 {
  const entry = find(handle);
  return entry ? entry.mode || ONCE : -1;
}

/** A `move` must follow, within the same critical section. */
export function setMode(handle: number, mode: Mode): void {
  const entry = find(handle);
  if (entry) entry.mode = mode;
}

export function labelOf(handle: number): Label {
  const entry = find(handle);
  return entry && entry.label;
}

export function callbackOf(handle: number): Callback | Turn | undefined {
  const entry = find(handle);
  return entry && entry.run;
}

/** The timer in the lowest slot that is `slot` or above, or 0. With `labelled`, only those that have a label count. */
export function timerFrom(slot: number, labelled?: boolean): number {
  let entry: Entry | undefined;
  while ((entry = entryFrom(slot)) && labelled && !entry.label) slot = (entry.id & (SLOTS - 1)) + 1;
  return entry ? entry.id : 0;
}

/** The deadline of the timer that will be served first, or `NEVER`. */
export function firstDeadline(): number {
  return queue[0] ? dueOf(queue[0] as Entry) : NEVER;
}
