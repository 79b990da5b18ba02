/**
 * The engine keeps the timers, serves them, and gives tasks their turns. There are two: the TypeScript in this folder,
 * which is the reference, and the machine code in firmware/native. `#engine`, in package.json, picks one. The rest of
 * the kernel is written once, against what index.ts exports.
 */
import type { Duration } from '../clock/units.ts';

declare const handle: unique symbol;

/** An integer that names one timer. Once that timer has finished it names nothing. */
export type Timer = number & { readonly [handle]: 'timer' };

/** A handle is `serial * SLOTS + slot`. */
export const SLOTS = 0x100000;
/** Serials count on from here, which puts every handle above the ids of Espruino's own timers. */
export const SERIAL_BASE = 4096;

/** A timer that expires once. */
export const ONCE = 0;
/** These repeat, and say what a missed period does. */
export const BURST = 1;
export const SKIP = 2;
export const DELAY = 3;
/** The bits that any mode which repeats has one of. */
export const PERIODIC = 3;
/** Expires once, and queues a `Turn` in place of calling back. */
export const TURN = 4;
/** Expires once, and only passes the expiry on, so it is neither counted nor traced. */
export const RELAY = 8;
export type Mode = typeof ONCE | typeof BURST | typeof SKIP | typeof DELAY | typeof TURN | typeof RELAY;

/** The longest slack that an engine stores, about 16 minutes. */
export const MAX_SLACK = 1e9;

/** Deadlines from here up never come. A paused timer waits here, and its deadline is this plus the time that it has left. */
export const PARKED = 8e15;

/** A periodic timer's callback is told how many periods were missed since the call before. */
export type Callback = (missed: number) => unknown;

export interface TimerOptions {
  /** Shown by the console and with errors. */
  name?: string;
  /** How late the timer may run in order to share a wake-up. */
  slack?: Duration;
}

/** The public `after` or `every`, and the checks behind it, which are also told the uptime at which it was called. */
export type Starter<Run, Options> = (time: Duration, callback: Run, options?: Options) => Timer;
export type Checked<Run, Options> = (
  time: Duration,
  callback: Run,
  options: Options | undefined,
  begun: number,
) => Timer;

/** What else is known of a timer. `name` is always there, as the machine code tells a detail from a string by it. */
export interface Detail {
  name: string | undefined;
  /** The API that started the timer, if not the native one. */
  api?: string;
  /** For a time-of-day timer, when it is due, in microseconds since 1970. */
  date?: number;
  /** For a schedule, its pattern. */
  pattern?: string;
}

/** A timer with nothing but a name stores just that, which takes less RAM. */
export type Label = string | Detail | undefined;

/** A task is also the label of its timers. */
export interface Task extends Detail {
  readonly id: number;
  /** Runs ahead of every task that is not. */
  readonly urgent: boolean;
  /** Its next wait is to reject. */
  cancelled: boolean;
}

/** Settles a promise that a task waits for. If that is broken off, the turn is taken again. */
export type Turn = [
  task: Task,
  settle: (value: never) => void,
  value?: unknown,
  due?: number,
  promise?: Awaited & Promise<unknown>,
  extraRounds?: number,
];

/**
 * Whoever awaits a promise: a call of an `async` function, as the build's runtime keeps it, or the runner of a task.
 * Inside a promise's reaction, Espruino goes on from a break as if nothing had happened, so these show what it left.
 */
export interface Caller {
  /** The promise that it awaits, or has returned. */
  on?: unknown;
  /** False once it has ended. */
  next: unknown;
  /** Makes its `await` throw. */
  fail: (error: unknown) => void;
  /** An `async` function's own promise, and what resolves that. */
  end?: Awaited;
  yes?: (value: unknown) => void;
}

/** A promise, which knows the last caller to await it. */
export interface Awaited extends PromiseLike<unknown> {
  _by?: Caller;
}

/** The build's runtime keeps here the outermost call whose code is running. One that is left after a turn was broken off. */
export interface Steps {
  top: Caller | 0;
}

/**
 * Called after a turn that has left a step open, or whose promise's caller has not gone on to another promise. It
 * returns true if the turn must go on, for one more round of promise reactions, and is then called again.
 */
export type Mend = (turn: Turn) => unknown;

/** One call of a callback, or one turn of a task. Times are uptime. */
export interface Expiry {
  /** The timer's handle, or the task's id. */
  timer: number;
  detail: Detail;
  periodic: boolean;
  task?: boolean;
  due: number;
  missed: number;
  start: number;
  /** How long it ran. */
  took: number;
  failed?: boolean;
}

/** Counters are kept by name. A periodic timer that has none goes by its handle, and all the others share 0. */
export type Key = string | number;

/** The counters in a row. */
export const EXPIRIES = 0;
export const MISSED = 1;
export const ERRORS = 2;
export const LATE_SUM = 3;
export const LATE_WORST = 4;
export const TOOK_SUM = 5;
export const TOOK_WORST = 6;
export const COUNTERS = 7;

/** What `feed` returns. The numbers are those of `BX_TimerTick`. */
export const FED = 1;
export const BAD_TICK = -2;
export const WRONG_CONTEXT = -3;

/** @seldom */
export function createTask(id: number, name: string | undefined, urgent: boolean): Task {
  return { name, cancelled: false, urgent, api: 'task', id };
}

/** The `push` of a queue of turns, which passes over those that `keep` takes. @seldom */
export function filteredPush(keep?: (turn: Turn) => boolean): (turn: Turn) => number {
  if (!keep) return [].push as never;
  return function (this: Turn[], turn) {
    if (!keep(turn)) this[this.length] = turn;
    return 1;
  };
}

export function detailIn(label: Label): Detail {
  return typeof label === 'object' ? label : { name: label };
}
