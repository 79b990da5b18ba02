import type { Hal } from '../../hal/hal.ts';
import { SLOTS } from '../../hal/queue-format.ts';
import { isWhole, reject } from './checks.ts';
import { attach, critical, dispatch, now } from './core.ts';
import type { ErrorHandler } from './core.ts';
import { followWallClock } from './time-of-day.ts';

export interface BootOptions {
  /** Ticks a second, for every API that counts ticks. The default is 1000. */
  tickHz?: number;
  /** How many timers may run at once. By default RAM is the limit. */
  maxTimers?: number;
  /** Gets what a callback or task throws, with its name. By default the error is printed. */
  onError?: ErrorHandler;
  /** The size of the microkernel API's timer pool. */
  NUM_TIMER_PACKETS?: number;
}

/** The running kernel's options. Each boot makes a new object, which `perBoot` relies on. */
export let settings: BootOptions & { tickHz: number };

let afterBoot: (() => void) | undefined;

/** Calls `hook` after each later boot. There is room for one hook, which is the console's. */
export function onBoot(hook: () => void): void {
  afterBoot = hook;
}

let releases: (() => void)[] = [];

/** Calls `release` once, when the running kernel ends. */
export function onShutdown(release: () => void): void {
  releases.push(release);
}

/** Boots with arguments that are known to be good. The default boot needs no checks in its bundle. */
export function launch(source: Hal, options: typeof settings): void {
  releases.forEach((release) => release());
  releases = [];
  attach(source, options.maxTimers || SLOTS, options.onError || source.report);
  settings = options;
  source.start(dispatch, followWallClock);
}

function checkCount(value: number | undefined, option: string, most: number): number | undefined {
  return value === undefined || isWhole(value, 1, most) ? value : reject(option, value);
}

/** Starts a fresh kernel on `source`. The timers and tasks of the one before it never run again. */
export function boot(source: Hal, options?: BootOptions): void {
  const given = options || {};
  if (!source || typeof source.setAlarm !== 'function') reject('hal', source);
  if (given.onError !== undefined && typeof given.onError !== 'function') reject('onError', given.onError);
  launch(source, {
    tickHz: checkCount(given.tickHz, 'tickHz', 1e6) || 1000,
    maxTimers: checkCount(given.maxTimers, 'maxTimers', SLOTS),
    NUM_TIMER_PACKETS: checkCount(given.NUM_TIMER_PACKETS, 'NUM_TIMER_PACKETS', SLOTS),
    onError: given.onError,
  });
  if (afterBoot) afterBoot();
}

/** Returns a getter for state that `create` makes on first use, and again after each boot. */
export function perBoot<State>(create: () => State): () => State {
  let owner: unknown = null;
  let state: State;
  return () => {
    if (owner !== settings) {
      now(); // Throws, with the cause, if no kernel has been booted.
      // An expiry that interrupts the first use may be a first use too, and its state must not be replaced.
      critical(() => {
        if (owner !== settings) state = create();
        owner = settings;
      });
    }
    return state;
  };
}
