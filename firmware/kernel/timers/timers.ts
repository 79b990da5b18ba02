/** The native API's timers. The engine takes ordinary arguments itself, and the others come to the checks here. */
import { quickAfter, quickEvery, start, stop } from '#engine';
import { checkTime, reject } from '../checks.ts';
import type { Duration } from '../clock/units.ts';
import { BURST, ONCE } from '../engine/contract.ts';
import type { Callback, Mode, Timer, TimerOptions } from '../engine/contract.ts';
import { refuse, slackOf } from './options.ts';

export interface PeriodicOptions extends TimerOptions {
  /** The delay before the first call. The default is one period. */
  first?: Duration;
  /** After a stall: make every call (the default), drop the missed ones, or restart the period. */
  missed?: 'burst' | 'skip' | 'delay';
  /** With false, there is no call while the promise of the last one is open. Those periods count as missed. */
  overlap?: boolean;
}

function checkedAfter(
  delay: Duration,
  callback: () => unknown,
  options: TimerOptions | undefined,
  begun: number,
): Timer {
  const time = checkTime(delay, 'delay', 0) + begun;
  return (start(time, delay, slackOf(callback, options), ONCE, callback, options && options.name) || refuse()) as Timer;
}

/** @seldom */
function withoutOverlap(callback: Callback, mode: number): Callback {
  let open: PromiseLike<unknown> | undefined;
  let dropped = 0;
  const close = (): void => (open = undefined);
  return (missed) => {
    // A burst brings each period in a call of its own, and its `missed` only says that another follows.
    if (open) return void (dropped += mode > BURST ? missed + 1 : 1);
    missed += dropped;
    dropped = 0;
    const result = callback(missed) as PromiseLike<unknown> | undefined;
    if (result && typeof result.then === 'function') (open = result).then(close, close);
    return result;
  };
}

function checkedEvery(
  period: Duration,
  callback: Callback,
  options: PeriodicOptions | undefined,
  begun: number,
): Timer {
  options = options || {};
  checkTime(period, 'period', 1);
  const mode = options.missed === undefined ? BURST : ['burst', 'skip', 'delay'].indexOf(options.missed) + BURST;
  if (!mode) reject('missed', options.missed);
  const first = options.first === undefined ? period : checkTime(options.first, 'first', 0);
  let slack = slackOf(callback, options);
  // Slack must not make a timer miss the very periods that these modes would then drop.
  if (mode > BURST) slack = Math.min(slack, period / 2) | 0;
  if (options.overlap === false) callback = withoutOverlap(callback, mode);
  else if (options.overlap !== undefined && options.overlap !== true) reject('overlap', options.overlap);
  return (start(begun + first, period, slack, mode as Mode, callback, options.name, begun) || refuse()) as Timer;
}

/** Calls `callback` once, no sooner than `delay` from now. */
export const after: (delay: Duration, callback: () => unknown, options?: TimerOptions) => Timer =
  /*#__PURE__*/ quickAfter(checkedAfter);

/** Calls `callback` once a period, without drift. Its argument counts the periods missed since the last call. */
export const every: (period: Duration, callback: Callback, options?: PeriodicOptions) => Timer =
  /*#__PURE__*/ quickEvery(checkedEvery);

/** Stops a timer. Returns false if it had finished already. */
export const cancel: (timer: Timer) => boolean = stop;
