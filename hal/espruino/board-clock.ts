/**
 * The board's own clock, and an alarm that is one `setTimeout`. A board has one of each, so the state is the module's.
 * On ARM, firmware/native/board-clock.ts takes its place.
 */
import { NEVER } from '../hal.ts';
import type { Espruino } from './globals.ts';
import type { WakeGuard } from './wake-guard.ts';

declare const getTime: Espruino['getTime'];
declare const setTimeout: Espruino['setTimeout'];

/** An alarm beyond 95 years of uptime is not set. */
const HORIZON = 3e15;
/** A clock that goes back further than this, or comes this long after the timeout was due, has been set. */
const JITTER = 1e4;
const LONGEST_STALL = 6e7;
/** A clock that reads up to this much after the time that it was set to has run for that long since. */
const LONGEST_STEP = 5e4;
/**
 * Ctrl-C, a full RAM or a full stack can end any statement, even the one that sets the next timeout. A second timeout,
 * the backstop, therefore always waits behind the first, by up to this long. While all is well it is moved on before it comes.
 */
const BACKSTOP = 4e5;

// Espruino finds a name by walking its scope, so the busiest come first. A built-in is found only after all of them.
let readClock: Espruino['getTime'];
/** The wall clock at zero uptime, in microseconds. Each step of the wall clock moves it too. */
let origin = 0;
/** The last reading, and the latest that the next one can be believed to be. */
let last = 0;
let credible = NEVER;
let alarm = NEVER;
let timeout: number | undefined = 0;
/** By this time the timeout has come. */
let timeoutAt = NEVER;
/** An alarm between these two needs nothing but its timeout. */
let plainFrom = NEVER;
let plainUntil = 0;
let setOwn: Espruino['setTimeout'];
let clearOwn: Espruino['clearTimeout'];
/** What the timeout calls: `onAlarm`, or `runJob` while there are jobs. */
let onWake: () => void;
let onAlarm: () => void;
let onStep: () => void;
let backstop: number | undefined = 0;
let backstopAt = NEVER;
let jobs: (() => void)[] = [];
let tries = 0;
let longest: number;
let guard: WakeGuard | undefined;
let onRouse: (() => void) | undefined;

/** Uptime. It does not follow a step that the firmware made behind the back of `setTime`. */
export function now(time?: unknown): number {
  // One statement, so that an interrupt cannot put `last` ahead of the reading. A parameter is the cheapest variable.
  return (last =
    (time = readClock() * 1e6 - origin) >= last && (time as number) < credible ? (time as number) : doubt());
}

function doubt(): number {
  const ahead = readClock() * 1e6 - origin - last;
  credible = last + LONGEST_STALL;
  if (ahead > -JITTER && ahead < LONGEST_STALL) return last + Math.max(0, ahead);
  origin = readClock() * 1e6 - last;
  defer(onStep);
  return last;
}

function moveBackstop(time: number): void {
  const rouse = onRouse;
  onRouse = undefined;
  if (rouse) rouse();
  let next: number;
  // One statement, as for the timeout. The new one is set first, so that there is never none.
  backstop =
    ((next = time < NEVER ? setOwn(onBackstop, (time + BACKSTOP - last) / 1e3) : 0),
    backstop && clearOwn(backstop),
    next);
  backstopAt = time + BACKSTOP;
  credible = time + LONGEST_STALL;
}

function onBackstop(): void {
  backstop = 0;
  // The alarm's handler may have been broken off before it set the alarm again. To call it early does no harm.
  backstopAt = plainUntil = 0;
  setAlarm(0);
}

/** When to wake for the alarm, given the jobs, the chip's faults and the backstop. */
function plan(): number {
  plainUntil = 0;
  onWake = jobs.length ? runJob : onAlarm;
  const wanted = jobs.length ? 0 : alarm < HORIZON && guard ? guard(alarm, now()) : alarm;
  const time = wanted < HORIZON ? Math.min(Math.max(wanted, now()), last + longest) : NEVER;
  if (time > backstopAt - BACKSTOP / 4 || time < backstopAt - BACKSTOP * 2 || time === NEVER) moveBackstop(time);
  plainFrom = backstopAt - BACKSTOP * 2;
  if (!jobs.length && !guard && time < NEVER) plainUntil = Math.min(backstopAt - BACKSTOP / 4, last + longest);
  return time;
}

export function setAlarm(time: number): void {
  time = (alarm = time) < plainUntil && time > plainFrom ? time : plan();
  // One statement, so that an interrupt never finds an id that is cleared, and may be another's by now.
  timeout =
    (timeout && clearOwn(timeout),
    (timeoutAt = time) < NEVER ? setOwn(wake, (time + origin) / 1e3 - readClock() * 1e3, time) : 0);
}

/** One job a wake-up, because Espruino runs promise reactions once its timers are done. */
function runJob(): void {
  const own = jobs;
  if (alarm <= now()) onAlarm();
  // A job leaves the queue only once it has run. One that is broken off gets a second try, and no third.
  if (own === jobs && tries++ < 2) own[0]();
  tries = 0;
  own.shift();
  setAlarm(alarm);
}

function wake(due: number): void {
  // An interrupt may have set another timeout since this one came.
  timeout = due === timeoutAt ? 0 : timeout;
  // The timeout is not moved by a step of the clock, so its coming shows that its time has.
  last = last < (due -= JITTER / 2) ? due : last;
  // The kernel sets the alarm again, whether or not it was early.
  onWake();
}

export function defer(job: () => void): void {
  plainUntil = 0;
  // A request that was broken off has left its job with no backstop near.
  if (jobs.push(job) === 1 || backstopAt > last + BACKSTOP * 2) setAlarm(alarm);
}

/** Makes the clock go on from `uptime`, which it was when the wall clock was set to `wall`, or else is now. @seldom */
export function rebase(uptime: number, wall: number): void {
  let reading: number;
  origin = ((reading = readClock() * 1e6) >= wall && reading < wall + LONGEST_STEP ? wall : reading) - (last = uptime);
  backstopAt = plainUntil = 0;
  setAlarm(alarm);
}

/**
 * `clear` is Espruino's own `clearTimeout`. `stepped` is called after a step that did not come through `setTime`. The
 * machine code needs its backstop only on a board that can drop timeouts. This one needs it everywhere.
 * @seldom
 */
export function startClock(
  alarmHandler: () => void,
  stepped: () => void,
  clear: Espruino['clearTimeout'],
  longestWait: number,
  wakeGuard: WakeGuard | undefined,
  _canDropTimeouts: boolean,
): void {
  longest = longestWait;
  guard = wakeGuard;
  readClock = getTime;
  setOwn = setTimeout;
  clearOwn = clear;
  onAlarm = alarmHandler;
  onStep = stepped;
  rebase(0, NEVER);
}

/** @seldom */
export function stopClock(): void {
  jobs = [];
  tries = 0;
  onRouse = undefined;
  backstopAt = plainUntil = 0;
  setAlarm(NEVER);
}

export function ownsTimeout(id: unknown): boolean {
  return !!id && (id == timeout || id == backstop);
}

/** For timeouts that the application has cleared along with its own. @seldom */
export function replaceTimeouts(): void {
  timeout = backstop = backstopAt = plainUntil = 0;
  setAlarm(alarm);
}

/**
 * If nothing is pending, lets go of all that would keep the program in RAM, and has the next alarm call `rouse` first.
 * @seldom
 */
export function doze(rouse: () => void): boolean {
  if (timeoutAt < NEVER) return false;
  onRouse = rouse;
  return true;
}
