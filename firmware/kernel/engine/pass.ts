/**
 * The pass, and the one alarm and the mask that go with it. An interpreted statement costs about 100 µs on a board,
 * so the state that the pass needs stays in this module, where it is reached without a call.
 */
import { NEVER } from '../../../hal/hal.ts';
import type { Hal } from '../../../hal/hal.ts';
import { fail } from '../checks.ts';
import { noteBreak, reportOutcome, reportThrown } from '../errors.ts';
import { PERIODIC, TURN } from './contract.ts';
import type { Callback, Label, Turn } from './contract.ts';
import { dueOf, givesWay, judge, missPeriods } from './periods.ts';
import { nextWake, queue, requeue } from './queue.ts';
import { find, release, repairTable } from './table.ts';
import type { Entry } from './table.ts';

/** One pass gives way to the platform after this many microseconds. */
const PASS_TIME = 25000;
/** Each expiry also uses up this much of the pass, so that it ends even if the clock stands still. */
const EXPIRY_CHARGE = 25;
/** A poll works off a backlog for at most this many passes, so that overload cannot trap it. */
const POLL_PASSES = 16;

/** The scheduler's part in the pass. A program without tasks has none. */
export interface Turns {
  enqueue(turn?: Turn): void;
  isWaiting(): boolean;
}

export type Observer = (entry: Entry, due: number, missed: number, start: number, end: number, failed: boolean) => void;

/** A pass whose callback has shut the kernel down still reads the clock as it ends. */
const unbooted = (): number => (alarm < 0 && !serving ? 0 : fail('call boot first'));

let readClock: Hal['now'] = unbooted;
let setAlarm: Hal['setAlarm'];
let defer: Hal['defer'];
/** When the alarm will come. It may be earlier than any timer needs, but never later. */
let alarm = NEVER;
/** Depth of critical sections. An alarm that comes inside one is left `pending`. */
let masked = 0;
let pending = false;
/** Depth of interrupt context: expiry functions, and code run by `isr`. */
let depth = 0;
/** The timer whose callback is running, and the deadline that it serves. */
let serving: Entry | undefined;
let served = 0;
let observer: Observer | undefined;
let turns: Turns | undefined;
let checkRequested = false;

/**
 * Gives the pass a clock and an alarm, or takes them away. With `wait`, it is a fresh source, which has no alarm yet.
 * @seldom
 */
export function wire(read?: Hal['now'], wakeAt?: Hal['setAlarm'], wait?: Hal['defer']): void {
  readClock = read || unbooted;
  setAlarm = wakeAt || ((): void => undefined);
  if (wait) {
    defer = wait;
    checkRequested = false;
    alarm = NEVER;
  } else if (alarm >= 0) {
    setAlarm(alarm);
  }
}

export function observePass(listener: Observer): void {
  observer = listener;
}

export function joinTurns(scheduler: Turns): void {
  turns = scheduler;
}

/** Uptime. `polling` marks a read that a busy loop may be repeating. */
export function now(polling?: boolean): number {
  return readClock(polling);
}

export function inInterrupt(): boolean {
  return depth > 0;
}

/** Inside a callback, the deadline that it serves. Anywhere else, the uptime. */
export function lastDeadline(): number {
  return serving ? served : readClock();
}

/** Begins a critical section, and returns the uptime, so that a kernel that has not booted throws before it is masked. */
export function maskAndRead(): number {
  const time = readClock();
  masked++;
  return time;
}

export function mask(): void {
  masked++;
}

/** Ends a critical section, and brings the alarm forward to `time` if need be. */
export function unmask(time?: number): void {
  if (time! < alarm) {
    // In this order, the kernel never counts on an alarm that was not set.
    setAlarm(time!);
    alarm = time!;
  }
  if (!--masked && pending) dispatch();
}

/** While other timers run the alarm stays: one early wake-up costs less than setting it each time. */
export function clearAlarmIfIdle(): void {
  if (!queue[0] && alarm >= 0) setAlarm((alarm = NEVER));
}

/** Runs `section` with expiries held back until it ends. */
export function critical<Result>(section: () => Result): Result {
  masked++;
  try {
    return section();
  } finally {
    unmask();
  }
}

/** Runs `handler` in interrupt context. Expiries that fall due meanwhile run when the outermost ends. */
export function isr<Result>(handler: () => Result): Result {
  const outerMask = masked++;
  const outerDepth = depth++;
  try {
    return handler();
  } finally {
    depth = outerDepth;
    masked = outerMask;
    poll();
  }
}

/** @seldom */
function repair(): void {
  repairTable();
  if (turns) turns.enqueue();
}

/**
 * Espruino can turn Ctrl-C into an exception, even inside a call of the kernel's, which then leaves its section open.
 * @seldom
 */
function reportFailure(error: unknown, label: Label): true {
  if (masked > 1) repair();
  masked = 1;
  return reportThrown(error, label);
}

/**
 * To be called from the event loop, where no critical section can be open. One that is was broken off by Ctrl-C, a
 * full RAM or a full stack, which run no `finally`.
 */
export function recover(): void {
  if (!masked) return;
  const label: Label = serving && serving.label;
  repair();
  serving = undefined;
  setAlarm(readClock());
  alarm = masked = depth = 0;
  reportThrown(noteBreak(), label, true);
}

function holdBack(): void {
  pending = true;
  if (checkRequested) return;
  defer(() => {
    checkRequested = false;
    recover();
  });
  checkRequested = true;
}

/** A sleeping task keeps its timer until its turn is safely in the queue. */
function wakeTask(entry: Entry, time: number): number {
  turns!.enqueue(entry.run as Turn);
  release(entry);
  return time;
}

/** Serves a timer that is losing ground, unless it gives way to a task, which ends the pass. */
function serveLoser(entry: Entry, time: number): number {
  return turns && turns.isWaiting() && givesWay() ? NEVER : serve(entry, time, dueOf(entry));
}

/** What follows a callback, if the timer has or had a backlog, or there is an observer. */
function conclude(entry: Entry, missed: number | undefined, start: number, end: number, failed: unknown): void {
  // A timer that has been restarted has no laps, and one that has been stopped is not found.
  if (entry.laps && (entry.rank <= end || entry.mark !== undefined) && find(entry.id)) judge(entry, start, end);
  if (observer) observer(entry, served, missed || 0, start, end, failed === true);
}

/**
 * Serves the first timer at `time`, and returns the time after that. The callback may make any call. Espruino reads
 * even the code that it skips, so all that is rare is in other functions.
 */
function serve(entry: Entry, time: number, due: number): number {
  let missed: number | undefined;
  let result: unknown = (serving = entry).run;
  served = due;
  if (entry.mode! & PERIODIC) {
    missed = (entry.rank = Math.floor(entry.base + ++entry.laps! * entry.span)) > time ? 0 : missPeriods(entry, time);
    requeue(entry);
  } else {
    release(entry);
  }
  try {
    if ((result = (result as Callback)(missed!))) result = reportOutcome(result, entry.label);
  } catch (error) {
    result = reportFailure(error, entry.label);
  }
  serving = undefined;
  due = readClock();
  if (entry.rank <= due || entry.mark! >= 0 || observer) conclude(entry, missed, time, due, result);
  return due;
}

/** The alarm's handler: one bounded pass over the expiries that are due. */
export function dispatch(): void {
  if (masked) return holdBack();
  masked = depth = 1;
  // No deadline is below this, so the starts that callbacks make leave the alarm to the end of the pass.
  alarm = -1;
  let time = readClock();
  let end = time + PASS_TIME;
  let entry: Entry;
  for (; (entry = queue[0] as Entry) && entry.rank <= time && time <= end; end -= EXPIRY_CHARGE) {
    time = (entry.losing ? serveLoser : entry.mode === TURN ? wakeTask : serve)(entry, time, entry.rank);
  }
  // An alarm that came during the pass needs no pass of its own, as the next one is set afresh.
  pending = false;
  setAlarm((alarm = entry && !entry.slack ? entry.rank : nextWake(0, NEVER)));
  masked = depth = 0;
  if (pending) dispatch();
}

/** Delivers what is due, unless the caller is in a critical section, and returns the uptime. */
export function poll(): number {
  const time = readClock(true);
  if (masked || (alarm > time && !pending)) return time;
  let passes = POLL_PASSES;
  do dispatch();
  while (alarm <= time && --passes);
  return readClock === unbooted ? time : readClock();
}
