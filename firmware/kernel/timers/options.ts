/** The checks that all of the native API's timers share. */
import { isAtLimit } from '#engine';
import { kernel } from '../boot.ts';
import { checkTime, fail, reject } from '../checks.ts';
import { MAX_SLACK } from '../engine/contract.ts';
import type { TimerOptions } from '../engine/contract.ts';

/** Checks the callback and the options. Returns the slack to store. */
export function slackOf(callback: unknown, options: TimerOptions | undefined): number {
  if (typeof callback !== 'function') reject('callback', callback);
  if (!options) return 0;
  if (typeof options !== 'object') reject('options', options);
  if (options.name !== undefined && typeof options.name !== 'string') reject('name', options.name);
  return options.slack === undefined ? 0 : Math.min(checkTime(options.slack, 'slack', 0), MAX_SLACK) | 0;
}

/** For callers that have no code to return when `start` finds no room. @seldom */
export function refuse(): never {
  return fail('no room for a timer: ' + (isAtLimit() ? 'maxTimers is ' + kernel().maxTimers : 'out of RAM'));
}
