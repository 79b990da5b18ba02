/**
 * Joins the tick source, the queue and the callbacks: it starts and stops timers, keeps the one
 * alarm, and delivers expiries. An interpreted statement costs about 100 µs on a board, so the state
 * that these paths share stays in this one module, where they reach it without a call.
 */
import { NEVER } from '../../hal/hal.ts';
import type { Hal } from '../../hal/hal.ts';
import { ONCE, SLOTS } from '../../hal/queue-format.ts';
import type { Mode } from '../../hal/queue-format.ts';
import { checkTime, fail } from './checks.ts';
import { actionOf, slackOf } from './options.ts';
import type { TimerOptions } from './options.ts';
import { TIMER_BYTES, clear, insert, lastMissed, move, nextWake, remove, resize, take } from '#queue';
import type { Duration } from './units.ts';

declare const handle: unique symbol;

/** An integer that names one timer. Once that timer has finished it names nothing. */
export type Timer = number & { readonly [handle]: 'timer' };

/** A periodic timer's callback is told how many periods were missed since the call before. */
export type Callback = (missed: number) => unknown;

/** A callback, and what else is known of its timer. A timer with nothing else stores the bare callback. */
export interface Detail {
  run: Callback;
  name?: string;
  /** The API that started the timer, if not the native one. */
  api?: string;
  /** For a time-of-day timer, when it is due, in microseconds since 1970. */
  date?: number;
  /** For a schedule, its pattern. */
  pattern?: string;
  /** It only starts the timer that runs the user's code, so its own expiry is not worth recording. */
  relays?: boolean;
}
export type Action = Callback | Detail;

export type ErrorHandler = (error: unknown, name?: string) => void;

/** One pass gives way to the platform after this many microseconds. */
const PASS_TIME = 25000;
/** Each expiry also uses up this much of the pass, so that it ends even if the clock stands still. */
const EXPIRY_CHARGE = 25;
/** A poll works off a backlog for at most this many passes, so that overload cannot trap it. */
const POLL_PASSES = 16;

/** Callbacks by slot, in pages of 32, because Espruino finds an element by walking its array. */
export let pages: (Action | undefined)[][];

/**
 * The newest plain one-shot keeps its callback here, and is filed in its page only if another one
 * starts first. A chain of delays, or a time-out that is cancelled, then never walks the pages.
 */
let newest = 0;
let newestCallback: (() => unknown) | null = null;
/** That shortcut has no critical section and passes observers by, so either of them turns it off. */
let noShortcut: boolean | undefined;
let observed = false;

export let hal: Hal;
/** The source's clock and alarm, or the trimmed ones that stand in for them. */
export let now: Hal['now'] = () => fail('call boot first');
let setAlarm: Hal['setAlarm'];

/** When the alarm will come. It may be earlier than any timer needs, but never later. */
let alarm = NEVER;
/** Depth of critical sections. An alarm that comes inside one is left `pending`. */
let masked = 0;
let pending = false;
/** Depth of interrupt context: expiry functions, and code run by `isr`. */
export let interruptDepth = 0;

let capacity = 0;
export let maxTimers = 0;
let onError: ErrorHandler;

/** Starts afresh on `source`, which must not have been started. */
export function attach(source: Hal, limit: number, handler: ErrorHandler): void {
  if (hal) hal.stop();
  clear();
  hal = source;
  now = source.now;
  setAlarm = source.setAlarm;
  alarm = NEVER;
  pages = [];
  newestCallback = null;
  noShortcut = observed || source.preempts;
  // Ctrl-C can have broken off a pass.
  masked = interruptDepth = capacity = 0;
  maxTimers = limit;
  onError = handler;
}

/** Changes the clock that the kernel reads. The new one must agree with the old one at present. */
export function useClock(read: Hal['now'], wakeAt: Hal['setAlarm']): void {
  now = read;
  setAlarm = wakeAt;
  if (alarm >= 0) setAlarm(alarm);
}

/** Where RAM is counted, growth is in small steps, because spare capacity is RAM that the application cannot use. */
function grow(): boolean {
  const wanted = Math.min(capacity + (capacity >> (hal.hasRoom ? 4 : 1)) + 4, maxTimers);
  if (wanted === capacity || (hal.hasRoom && !hal.hasRoom(wanted * TIMER_BYTES)) || !resize(wanted)) return false;
  for (capacity = wanted; pages.length * 32 < wanted;) pages.push([]);
  return true;
}

/** Starts a timer that is first due at `time`. Returns its handle, or 0 when there is no room. */
export function start(time: number, span: number, slack: number, mode: Mode, action: Action): number {
  masked++;
  const timer = insert(time, span, slack, mode) || (grow() ? insert(time, span, slack, mode) : 0);
  if (timer) {
    pages[(timer & (SLOTS - 1)) >> 5][timer & 31] = action;
    if ((time += slack) < alarm) setAlarm((alarm = time));
  }
  if (!--masked && pending) dispatch();
  return timer;
}

/** For callers that have no code to return when `start` finds no room. */
export function refuse(): never {
  return fail('no room for a timer: ' + (capacity < maxTimers ? 'out of RAM' : 'maxTimers is ' + maxTimers));
}

function fileNewest(): void {
  pages[(newest & (SLOTS - 1)) >> 5][newest & 31] = newestCallback!;
  newestCallback = null;
  newest = 0;
}

function afterWithChecks(delay: Duration, callback: () => unknown, options?: TimerOptions): Timer {
  const time = checkTime(delay, 'delay', 0) + now();
  return (start(time, delay, slackOf(callback, options), ONCE, actionOf(callback, options)) || refuse()) as Timer;
}

/** Calls `callback` once, no sooner than `delay` from now. */
export function after(delay: Duration, callback: () => unknown, options?: TimerOptions): Timer {
  // The shift is the cheapest test for a valid delay. It passes whole microseconds up to 71 minutes.
  if (!(options || noShortcut) && typeof callback === 'function' && delay === delay >>> 0) {
    if (newestCallback) fileNewest();
    const time = now() + delay;
    if ((newest = insert(time, delay, 0, ONCE))) {
      newestCallback = callback;
      if (time < alarm) setAlarm((alarm = time));
      return newest as Timer;
    }
  }
  return afterWithChecks(delay, callback, options);
}

/** Stops a timer, and returns whether it was running. */
export function stop(timer: number): boolean {
  masked++;
  const before = remove(timer);
  if (before) {
    if (+timer === newest) newestCallback = null;
    else delete pages[(timer & (SLOTS - 1)) >> 5][timer & 31];
    // While other timers run the alarm stays: one early wake-up costs less than setting it each time.
    if (before === 1 && alarm >= 0) setAlarm((alarm = NEVER));
  }
  if (!--masked && pending) dispatch();
  return before > 0;
}

/** Arms a running timer afresh for `time`. The caller holds a critical section. */
export function reschedule(timer: number, time: number): void {
  move(timer, time);
  if (time < alarm) setAlarm((alarm = time));
}

export function mask(): void {
  masked++;
}

export function unmask(): void {
  if (!--masked && pending) dispatch();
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
  const outerDepth = interruptDepth++;
  try {
    return handler();
  } finally {
    interruptDepth = outerDepth;
    masked = outerMask;
    poll();
  }
}

/** Hands an error that escaped from user code to `onError`. It never throws, so a pass always ends. */
export let report = (error: unknown, source: Action | { name?: string }): void => {
  try {
    onError(error, typeof source === 'function' ? undefined : source.name);
  } catch (second) {
    hal.report(second, 'onError');
  }
};

/** Sends a rejection to `report` as well, so that an `async` callback fails like any other. */
function reportRejection(result: PromiseLike<unknown>, action: Action): void {
  if (result.then) result.then(undefined, (error) => report(error, action));
}

/** `taken` is what the queue's `take` gave. The page is settled before user code runs, so that it may make any call. */
let deliver = (taken: number): void => {
  const slot = (taken < 0 ? -taken : taken) & (SLOTS - 1);
  const action = pages[slot >> 5][slot & 31] as Action;
  if (taken > 0) delete pages[slot >> 5][slot & 31];
  try {
    const result = (typeof action === 'function' ? action : action.run)(
      taken < 0 ? lastMissed() : (undefined as never),
    );
    if (result) reportRejection(result as PromiseLike<unknown>, action);
  } catch (error) {
    report(error, action);
  }
};

/** Puts an observer around `deliver` and `report`. A program without one pays nothing for it. */
export function intercept(
  wrapDeliver: (inner: typeof deliver) => typeof deliver,
  wrapReport: (inner: typeof report) => typeof report,
): void {
  if (newestCallback) fileNewest();
  noShortcut = observed = true;
  deliver = wrapDeliver(deliver);
  report = wrapReport(report);
}

/** The alarm's handler: one bounded pass over the expiries that are due. */
export function dispatch(): void {
  if ((pending = masked > 0)) return;
  masked = interruptDepth = 1;
  // No deadline is below this, so the starts that callbacks make leave the alarm to the end of the pass.
  alarm = -1;
  let time = now();
  let end = time + PASS_TIME;
  let taken: number;
  let callback: () => unknown;
  let result: unknown;
  while ((taken = take(time))) {
    if (taken === newest) {
      callback = newestCallback!;
      newestCallback = null;
      try {
        if ((result = callback())) reportRejection(result as PromiseLike<unknown>, callback);
      } catch (error) {
        report(error, callback);
      }
    } else {
      deliver(taken);
    }
    if ((time = now()) > (end -= EXPIRY_CHARGE)) break;
  }
  // An alarm that came during the pass needs no pass of its own, as the next one is set afresh.
  pending = false;
  setAlarm((alarm = nextWake()));
  masked = interruptDepth = 0;
  if (pending) dispatch();
}

/** Delivers what is due, unless the caller is in interrupt context, and returns the uptime. */
export function poll(): number {
  const time = now(true);
  if (masked || (alarm > time && !pending)) return time;
  let passes = POLL_PASSES;
  do dispatch();
  while (alarm <= time && --passes);
  return now();
}
