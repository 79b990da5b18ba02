/** The default source: the board's own clock, and one `setTimeout`. A board has one of each, so the state is the module's. */
import { NEVER } from '../hal.ts';
import type { Hal } from '../hal.ts';
import type { Espruino } from './globals.ts';

declare const global: Espruino;
declare const getTime: Espruino['getTime'];
declare const setTime: Espruino['setTime'];
declare const setTimeout: Espruino['setTimeout'];
declare const print: Espruino['print'];
declare const process: Espruino['process'];
declare const E: Espruino['E'];

/** Espruino refuses a timeout of over a century, so an alarm beyond 95 years of uptime is not set. */
const HORIZON = 3e15;
/** Blocks left free for callbacks and the console when the queue is refused more RAM. */
const SPARE_BLOCKS = 300;
/** An array that finds no room in one piece is a chain of blocks, and this much of each is the link. */
const LINK_BYTES = 4;

/** The wall clock at zero uptime, in microseconds. Each step of the wall clock moves it too. */
let origin = 0;
let alarm = NEVER;
let timeout: number | undefined = 0;
let jobs: (() => void)[];
let onAlarm: () => void;
let onWallClock: ((time: number) => void) | undefined;
/** `getTime`. A global is found only after a search of every name in the bundle. */
let readClock: Espruino['getTime'];
let clearOwn: Espruino['clearTimeout'];

function now(): number {
  return readClock() * 1e6 - origin;
}

function setAlarm(time: number): void {
  // One statement, so that an interrupt never finds an id that is cleared, and may be another's by now.
  timeout = timeout && clearOwn(timeout);
  alarm = time;
  timeout = time < HORIZON || jobs.length ? setTimeout(wake, jobs.length ? 0 : (time - now()) / 1e3) : 0;
}

/** One job a wake-up, because Espruino runs promise reactions once its timers are done. */
function runJob(): void {
  const job = jobs.shift()!;
  if (alarm > now()) setAlarm(alarm);
  else onAlarm();
  job();
}

function wake(): void {
  timeout = 0;
  // The kernel sets the alarm again, whether or not it was early.
  if (jobs.length) runJob();
  else onAlarm();
}

/** Makes uptime go on from `uptime`, now that the wall clock has jumped to `seconds`. */
function resume(uptime: number, seconds: number): void {
  origin += now() - uptime;
  if (onWallClock) {
    onWallClock(seconds * 1e6);
    setAlarm(alarm);
  }
}

/**
 * Stands between the application and the globals that would otherwise break the kernel. Espruino
 * uses timer ids again, so even a `clearTimeout` of the application's own stale id can hit ours.
 */
function guardGlobals(): void {
  const step = setTime;
  let saved = -1;
  clearOwn = global.clearTimeout;
  global.setTime = (seconds): void => {
    const uptime = now();
    step(seconds);
    // The Linux interpreter ignores setTime. Time-of-day timers follow it even there.
    resume(uptime, seconds);
  };
  // Espruino's clearTimeout and clearInterval do the same. `arguments` counts declared parameters too.
  global.clearTimeout = global.clearInterval = function (): undefined {
    // eslint-disable-next-line prefer-rest-params
    const given = arguments;
    if (!given.length) {
      clearOwn();
      timeout = 0;
      setAlarm(alarm);
    } else if (!timeout || given[0] !== timeout) {
      clearOwn(given[0]);
    }
  };
  // After save() the program wakes in a board whose clock may have begun again from zero.
  E.on('kill', () => (saved = now()));
  E.on('init', () => saved < 0 || resume(saved, getTime()));
}

export function ticklessSource(): Hal {
  return {
    name: 'tickless',
    start(alarmHandler, wallClockHandler): void {
      if (!clearOwn) guardGlobals();
      readClock = getTime;
      jobs = [];
      onAlarm = alarmHandler;
      onWallClock = wallClockHandler;
      resume(0, getTime());
    },
    stop(): void {
      jobs = [];
      onWallClock = undefined;
      setAlarm(NEVER);
    },
    now,
    setAlarm,
    defer(job): void {
      if (jobs.push(job) === 1) setAlarm(alarm);
    },
    stepWallClock: (time): void => setTime(time / 1e6),
    report: (error, name): void => print('Uncaught ' + error + (name ? ' in ' + name : '')),
    hasRoom(bytes): boolean {
      const memory = process.memory(false);
      return (memory.free - SPARE_BLOCKS) * (memory.blocksize - LINK_BYTES) > bytes;
    },
  };
}
