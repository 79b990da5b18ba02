/** The options that all of the native API's timers have. */
import { MAX_SLACK } from '../../hal/queue-format.ts';
import { checkTime, reject } from './checks.ts';
import type { Duration } from './units.ts';

export interface TimerOptions {
  /** Shown by the console and with errors. */
  name?: string;
  /** How late the timer may run in order to share a wake-up. */
  slack?: Duration;
}

/** Checks the callback and the options. Returns the slack to store. */
export function slackOf(callback: unknown, options: TimerOptions | undefined): number {
  if (typeof callback !== 'function') reject('callback', callback);
  if (!options) return 0;
  if (typeof options !== 'object') reject('options', options);
  if (options.name !== undefined && typeof options.name !== 'string') reject('name', options.name);
  return options.slack === undefined ? 0 : Math.min(checkTime(options.slack, 'slack', 0), MAX_SLACK) | 0;
}

/** A timer without a name stores its bare callback, which takes less RAM. */
export function actionOf<Run>(run: Run, options: TimerOptions | undefined): Run | { run: Run; name: string } {
  return options && options.name ? { run, name: options.name } : run;
}
