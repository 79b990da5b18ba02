/** The life of a kernel: from `boot` to the next `boot`, or to `shutdown`. */
import { attach, detach, dispatch, now } from '#engine';
import type { Hal } from '../../hal/hal.ts';
import { isWhole, reject } from './checks.ts';
import { followWallClock } from './clock/wall-offset.ts';
import { SLOTS } from './engine/contract.ts';
import { sendErrorsTo } from './errors.ts';
import type { ErrorHandler } from './errors.ts';

export interface BootOptions {
  /** Ticks a second, for every API that counts ticks. The default is 1000. */
  tickHz?: number;
  /** How many timers may run at once. By default RAM is the limit. */
  maxTimers?: number;
  /** Gets what a callback or task throws, with its name. By default the error is handled like any uncaught one. */
  onError?: ErrorHandler;
  /** The size of the microkernel API's timer pool. */
  NUM_TIMER_PACKETS?: number;
}

export interface Kernel extends Readonly<BootOptions> {
  readonly hal: Hal;
  readonly tickHz: number;
  readonly maxTimers: number;
}

let running: Kernel | undefined;
/** Changes with each boot and shutdown. On Espruino, numbers compare several times as fast as objects. */
let generation = 0;
let releases: (() => void)[] = [];
let afterBoot: ((booted: boolean) => void) | undefined;

/** The running kernel. Throws, with the cause, if there is none. */
export function kernel(): Kernel {
  if (!running) now();
  return running!;
}

/** Tells the running kernel from those before and after it. */
export function kernelGeneration(): number {
  return generation;
}

export function runningSource(): Hal | undefined {
  return running && running.hal;
}

/** Calls `release` once, when the running kernel ends. Returns the function that calls that off. @seldom */
export function onShutdown(release: () => void): () => void {
  releases.push(release);
  return () => void (releases = releases.filter((other) => other !== release));
}

/**
 * For what outlives a `boot`, but not a `shutdown`: calls `hook` with true after each later boot, and with false just
 * before a shutdown, which also forgets it. There is room for one hook, which is the console's.
 * @seldom
 */
export function onBoot(hook: typeof afterBoot): void {
  afterBoot = hook;
}

/** Boots with arguments that are known to be good. The default boot needs no checks in its bundle. @seldom */
export function launch(next: Kernel): void {
  attach(next.hal, next.maxTimers);
  sendErrorsTo(next.onError, next.hal);
  running = next;
  generation++;
  next.hal.start(dispatch, followWallClock);
}

/** @seldom */
function end(): void {
  releases.splice(0).forEach((release) => release());
  if (running) running.hal.stop();
  running = undefined;
  generation++;
}

/** @seldom */
function checkCount(value: number | undefined, option: string, most: number): number | undefined {
  return value === undefined || isWhole(value, 1, most) ? value : reject(option, value);
}

/** Starts a fresh kernel on `source`. The timers and tasks of the one before it never run again. @seldom */
export function boot(source: Hal, options?: BootOptions): void {
  const given = options || {};
  if (!source || typeof source.setAlarm !== 'function') reject('hal', source);
  if (given.onError !== undefined && typeof given.onError !== 'function') reject('onError', given.onError);
  const next = {
    hal: source,
    tickHz: checkCount(given.tickHz, 'tickHz', 1e6) || 1000,
    maxTimers: checkCount(given.maxTimers, 'maxTimers', SLOTS) || SLOTS,
    NUM_TIMER_PACKETS: checkCount(given.NUM_TIMER_PACKETS, 'NUM_TIMER_PACKETS', SLOTS),
    onError: given.onError,
  };
  end();
  launch(next);
  if (afterBoot) afterBoot(true);
}

/** Ends every timer and task, and leaves the board as it was before the kernel. `boot` can start another. */
export function shutdown(): void {
  if (!running) return;
  if (afterBoot) afterBoot(false);
  afterBoot = undefined;
  end();
  detach();
}

/** Returns a getter for state that `create` makes on first use, and again after each boot. @seldom */
export function perBoot<State>(create: () => State): () => State {
  let owner = -1;
  let state: State;
  return () => {
    if (owner !== generation) {
      kernel();
      const fresh = create();
      // One statement: an expiry that interrupts the first use may be a first use too, and its state must stay.
      state = owner === generation ? state : ((owner = generation), fresh);
    }
    return state;
  };
}
