/**
 * One repeating task on Espruino's hardware timer, which interrupts JavaScript between statements.
 *
 * The timer has 16 slots and one list, in order of time, which `digitalPulse` shares. Each rule here avoids a fault of
 * Espruino's `jstimer.c`:
 *
 * - The task repeats, because a tick can be dropped, and because the event loop discards a single one unserved.
 * - A task that joins the front of the list has the time since the last tick taken off the one behind it twice, or off
 *   itself if it is alone while the hardware runs. So ours never goes ahead of another's, and its successor joins before it leaves.
 * - On an nRF52, a task at the front counts from when the hardware would next have fired. So the hardware is stopped first.
 * - Only the event loop frees the slot of a task that has ended, unless the task is removed once more.
 */
import type { Espruino } from './globals.ts';

interface Task {
  readonly id: number;
  readonly type: string;
  /** In ms, from when the hardware was last set. */
  readonly time: number;
  readonly fn?: () => void;
  readonly finished?: boolean;
}

interface TimerModule {
  add(task: { type: 'EXEC'; fn: () => void; time: number; interval: number }): number;
  remove(id: number): void;
  list(): Task[];
}

declare const require: (name: 'timer') => TimerModule;
declare const process: { memory(collect: boolean): { rx?: { total: number } } };
declare const poke32: Espruino['poke32'];
declare const NRF: unknown;
declare const ESP32: unknown;

/** In ms. A task with next to no time left stops an RP2040's timer. */
const SHORTEST = 2;
/** In ms. It is long enough for a callback's pulses to end before the next tick. */
const REPEAT = 10;
/** In ms, once the task may not be replaced any more. */
const FAST_REPEAT = 1;
/** With more than this many tasks pending, Espruino waits for a slot and then throws. */
const MOST_TASKS = 14;
/** Each replacement leaves 4 bytes in Espruino's input queue until the event loop runs. They may take a quarter of it. */
const QUEUE_BYTES_PER_CHANGE = 16;
const SMALLEST_QUEUE = 512;
const CHANGES_UNCHECKED = 8;
/** Makes an nRF52 take TIMER1's interrupt. With an empty list, Espruino's handler stops the hardware. */
const NVIC_SET_PENDING = 0xe000e200;
const NRF52_TIMER1 = 1 << 9;

export interface HardwareTicker {
  /** Whether the task holds up the pulses that are started while it is pending. */
  readonly delaysPulses: boolean;
  /** Asks for ticks from `time` on, in place of the earlier ones. `afresh` restarts hardware that may have stopped. */
  tickFrom(time: number, afresh?: boolean): void;
  /** Ends the ticks. One more can still come. */
  cancel(): void;
  /** Whether busy code has changed the ticks so often that they now come every millisecond, whatever is asked. */
  readonly isStuck: boolean;
  /** Says that the event loop has run, which allows changes again. */
  unstick(): void;
}

/** Times are µs of `now`. `onManyChanges` is to have `unstick` called from the event loop. */
export function hardwareTicker(now: () => number, onTick: () => void, onManyChanges: () => void): HardwareTicker {
  const timer = require('timer');
  const isNrf52 = typeof NRF !== 'undefined' && typeof ESP32 === 'undefined';
  // A built-in is found only after a search of every name in the bundle.
  const poke = isNrf52 ? poke32 : undefined;
  const queue = process.memory(false).rx;
  const mostChanges = (queue ? queue.total : SMALLEST_QUEUE) / QUEUE_BYTES_PER_CHANGE;

  const task = { type: 'EXEC' as const, fn: onTick, time: REPEAT, interval: REPEAT };
  const ticker = { delaysPulses: isNrf52, isStuck: false, tickFrom, cancel, unstick };

  let slot = -1;
  /** Changes since the event loop was last seen to run. */
  let changes = 0;
  /** How many tasks of others are pending, and which of all is due first, as `survey` found. */
  let others = 0;
  let first: Task | undefined;

  function note(each: Task): void {
    if (!each.finished) {
      if (each.fn === onTick) slot = each.id;
      else others++;
      if (!first || each.time < first.time) first = each;
    } else if (each.fn === onTick || each.type === 'SET') {
      // The pulses of an RP2040 hold on to their slots as our tasks do.
      timer.remove(each.id);
    }
  }

  /** Looks at the list, and frees the slots that it can. Returns whether the task may be changed. */
  function survey(): boolean {
    const tasks = timer.list();
    others = 0;
    first = undefined;
    // This runs at every expiry. Mostly our task is alone, in one of the first two slots.
    if (tasks.length > 2 || tasks[slot ^ 1] || !tasks[slot] || tasks[slot].fn !== onTick) {
      slot = -1;
      tasks.forEach(note);
    }
    if (ticker.isStuck) return false;
    if (++changes % CHANGES_UNCHECKED === 0) onManyChanges();
    ticker.isStuck = changes >= mostChanges;
    return true;
  }

  /** For a list with no task of another's. */
  function resetHardware(): void {
    if (slot >= 0) timer.remove(slot);
    slot = -1;
    if (poke) poke(NVIC_SET_PENDING, NRF52_TIMER1);
    // Joining an empty list starts the hardware again, and leaves next to nothing to be taken off the task that follows.
    else timer.remove(timer.add(task));
  }

  function replaceTask(millis: number, interval: number): void {
    const old = slot;
    task.time = millis;
    task.interval = interval;
    slot = others < MOST_TASKS ? timer.add(task) : -1;
    if (old >= 0) timer.remove(old);
  }

  function tickFrom(time: number, afresh?: boolean): void {
    if (!survey()) return;
    if (!others && (isNrf52 || afresh)) resetHardware();
    const soonest = others && (isNrf52 || first!.fn !== onTick) ? first!.time + SHORTEST : SHORTEST;
    const millis = ticker.isStuck ? 0 : (time - now()) / 1000;
    replaceTask(millis > soonest ? millis : soonest, ticker.isStuck ? FAST_REPEAT : REPEAT);
  }

  function cancel(): void {
    if (!survey() || slot < 0) return;
    if (ticker.isStuck) replaceTask(SHORTEST, FAST_REPEAT);
    else if (others) timer.remove(slot);
    else if (isNrf52) resetHardware();
    // The hardware stops only when the last task ends by itself.
    else replaceTask(SHORTEST, 0);
  }

  function unstick(): void {
    ticker.isStuck = false;
    changes = 0;
  }

  return ticker;
}
