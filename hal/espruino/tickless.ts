/** The default source: the board's own clock and one timeout, guarded against the application's use of Espruino's timers. */
import { defer, doze, now, ownsTimeout, rebase, replaceTimeouts, setAlarm, startClock, stopClock } from '#board-clock';
import { wakeGuard } from '#wake-guard';
import { NEVER } from '../hal.ts';
import type { Hal } from '../hal.ts';
import type { Espruino } from './globals.ts';
import { innermost, isHeard, unlisten, unwrap, wrap } from './wrappers.ts';

declare const getTime: Espruino['getTime'];
declare const setTime: Espruino['setTime'];
declare const print: Espruino['print'];
declare const process: Espruino['process'];
declare const E: Espruino['E'];

/** Blocks left free for callbacks and the console when the queue is refused more RAM. A small board leaves only a share. */
const SPARE_BLOCKS = 200;
const SPARE_SHARE = 1 / 32;
/** An array that finds no room in one piece is a chain of blocks, and this much of each is the link. */
const LINK_BYTES = 4;
/** The kernel's handles are above this, and the ids of Espruino's timers below. */
const FIRST_HANDLE = 0x100000000;
/** A read of the clock that takes longer than this, in microseconds, was held up by something else. */
const SLOWEST_READ = 1000;
/** The longest timeout, in microseconds. A sleeping RP2040 serves USB only as it wakes, and never wakes after 71 minutes. */
const LONGEST_WAIT = 1e9;
const LONGEST_WAIT_OF_RP2 = 25e4;
/** Each program sends this as it starts. */
const NEWCOMER = 'tickwork';

let onWallClock: (time: number) => void;
let cancelHandle: ((handle: number) => unknown) | undefined;
/** Uptime when the program was saved. */
let saved = -1;

/** Has `clearTimeout` and `clearInterval` give the kernel's own handles to `cancel`. */
export function forwardHandles(cancel: (handle: number) => unknown): void {
  cancelHandle = cancel;
}

function reportWallClock(): void {
  onWallClock(getTime() * 1e6);
}

/**
 * In the place of `clearTimeout` and `clearInterval`, which do the same. Espruino uses ids again, so even a stale id
 * of the application's own can be ours. It declares no parameter, as `arguments` would count that too.
 */
function clear(): void {
  // eslint-disable-next-line prefer-rest-params
  const given = arguments;
  if (!given.length) {
    (clear as unknown as Espruino).clearTimeout();
    replaceTimeouts();
  } else if (!(ownsTimeout(given[0]) || (given[0] > FIRST_HANDLE && cancelHandle && cancelHandle(given[0])))) {
    (clear as unknown as Espruino).clearTimeout(given[0]);
  }
}

/** In the place of `changeInterval`. Ours is given as an id that Espruino does not know, and so refuses. */
function change(id: number, millis: number): void {
  (change as unknown as Espruino).changeInterval(ownsTimeout(id) ? 'none' : id, millis);
}

/** In the place of `setTime`. The moment of the step cannot be read, but it follows the second reading by about half of one. */
function step(seconds: number): void {
  const set: (seconds: number, ...readings: number[]) => void = (step as unknown as Espruino).setTime;
  let first: number;
  let second: number;
  // One statement, so that an interrupt never reads a clock that has been set and not yet rebased.
  rebase(
    (set(seconds, (first = now()), (second = now())), second + Math.min(second - first, SLOWEST_READ) * 0.4),
    seconds * 1e6,
  );
  if (Math.abs(getTime() - seconds) > 2) {
    // Linux and the Web IDE's emulators ignore the step, yet count their timeouts from the new time, so that is put back.
    set(getTime());
    rebase(now(), NEVER);
  }
  // Time-of-day timers follow the step even there.
  onWallClock(seconds * 1e6);
}

const LISTENERS: Record<string, () => void> = {
  // After save() the program wakes in a board whose clock may have begun again from zero.
  kill: () => void (saved = now()),
  init(): void {
    if (saved < 0) return;
    rebase(saved, NEVER);
    reportWallClock();
  },
  // An earlier program that has no timer left may be garbage, but for what it has hooked into.
  tickwork: () => void (doze(() => hookIn(true)) && hookIn(false)),
};

/** @seldom */
function hookIn(hooked: boolean): void {
  const place = hooked ? wrap : unwrap;
  place('clearTimeout', clear);
  place('clearInterval', clear);
  place('changeInterval', change);
  place('setTime', step);
  for (const event in LISTENERS) {
    unlisten(E, event, LISTENERS[event]);
    if (hooked) E.on(event, LISTENERS[event]);
  }
}

/** Like any other uncaught error, it goes to the application's listeners or else to the console. */
function report(error: unknown, name?: string): void {
  const stack = error ? (error as Error).stack : '';
  if (isHeard(process, 'uncaughtException')) process.emit('uncaughtException', error);
  else print('Uncaught ' + error + (name ? ' in ' + name : '') + (stack ? '\n' + ('' + stack).trim() : ''));
}

function hasRoom(bytes: number, collect?: boolean): boolean {
  const memory = process.memory(!!collect);
  const spare = Math.min(SPARE_BLOCKS, memory.total * SPARE_SHARE);
  // A collection takes 10 ms, so garbage counts as used until that makes a difference.
  return (memory.free - spare) * (memory.blocksize - LINK_BYTES) > bytes || (!collect && hasRoom(bytes, true));
}

/** @seldom */
export function ticklessSource(): Hal {
  return {
    name: 'tickless',
    start(onAlarm, wallClockHandler): void {
      onWallClock = wallClockHandler;
      const isRp2 = process.env.BOARD.indexOf('RP2') >= 0;
      const longest = isRp2 ? LONGEST_WAIT_OF_RP2 : LONGEST_WAIT;
      E.emit(NEWCOMER);
      // It is Ctrl-C that can drop a timeout, and that never breaks code off on an RP2040 or RP2350.
      startClock(onAlarm, reportWallClock, innermost('clearTimeout'), longest, wakeGuard(), !isRp2);
      hookIn(true);
      reportWallClock();
    },
    stop(): void {
      stopClock();
      hookIn(false);
    },
    now,
    setAlarm,
    defer,
    wallClock: () => getTime() * 1e6,
    stepWallClock: (time): void => setTime(time / 1e6),
    report,
    hasRoom,
  };
}
