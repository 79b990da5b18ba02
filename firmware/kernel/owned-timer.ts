/** A timer inside a struct that the caller owns, which is how all the C APIs hold theirs. */
import { BURST, ONCE } from '../../hal/queue-format.ts';
import { now, start, stop } from './core.ts';
import { uptime } from './timers.ts';

export interface OwnedTimer {
  /** Optional, and no part of the C struct: the name that the console and error reports show. */
  name?: string;
  /** The kernel's own. */
  handle?: number;
}

/**
 * Arms `owner` for `time`, and then every `period` unless that is 0, in place of any earlier
 * start. Returns false when there is no room; a timer that was running always finds room, as it
 * gives up its own. The caller holds a critical section.
 */
export function arm(owner: OwnedTimer, api: string, time: number, period: number, run: () => unknown): boolean {
  const span = period || Math.max(0, time - now());
  disarm(owner);
  owner.handle = start(time, span, 0, period ? BURST : ONCE, { run, name: owner.name, api });
  return owner.handle > 0;
}

/** Returns whether the timer was running. */
export function disarm(owner: OwnedTimer): boolean {
  return !!owner.handle && stop(owner.handle);
}

export interface SplitTime {
  sec: number;
  usec: number;
}

export function splitUptime(): SplitTime {
  const time = uptime();
  const sec = Math.floor(time / 1e6);
  return { sec, usec: time - sec * 1e6 };
}
