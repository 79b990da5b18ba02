import { critical, restart, stop } from '#engine';
import { checkTime } from '../checks.ts';
import type { Duration } from '../clock/units.ts';
import type { Timer, TimerOptions } from '../engine/contract.ts';
import { slackOf } from './options.ts';
import { after } from './timers.ts';

export interface Trigger {
  /** Starts the delay, or counts it again from now. */
  (): void;
  /** Calls off the callback that is to come. Returns false if there was none. */
  cancel(): boolean;
}

/** Calls `callback` once `delay` has passed since the last trigger. It holds no timer in between, and works any number of times. */
export function debounce(delay: Duration, callback: () => unknown, options?: TimerOptions): Trigger {
  checkTime(delay, 'delay', 0);
  slackOf(callback, options);
  let timer = 0 as Timer;
  const startOrRestart = (): unknown => restart(timer) || (timer = after(delay, callback, options));
  const trigger = (): void => void critical(startOrRestart);
  trigger.cancel = (): boolean => critical(() => stop(timer));
  return trigger;
}
