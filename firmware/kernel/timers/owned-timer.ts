/** A timer inside a struct that the caller owns, which is how all the C APIs hold theirs. */
import { critical, deadlineOf, lastDeadline, now, poll, start, stop, uptime } from '#engine';
import { startAtDate } from '../clock/time-of-day.ts';
import { BURST, ONCE, PARKED } from '../engine/contract.ts';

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
  disarm(owner);
  const span = period || Math.max(0, time - now());
  return !!(owner.handle = start(time, span, 0, period ? BURST : ONCE, run, { name: owner.name, api }));
}

/** As `arm`, for a time of day. `run` is called behind every interval timer that is due at that moment. */
export function armAtDate(owner: OwnedTimer, api: string, date: number, run: () => unknown): boolean {
  disarm(owner);
  // Arming again for the same deadline goes to the back of that deadline's timers.
  const relay = (): unknown => arm(owner, api, lastDeadline(), 0, run);
  return !!(owner.handle = startAtDate({ name: owner.name, run: relay, api, date, relays: true }, 0));
}

export function isArmed(owner: OwnedTimer): boolean {
  return !!owner.handle && deadlineOf(owner.handle) >= 0;
}

/** When the timer is next due, or -1 if it is not running or the console has stopped it. */
export function nextDeadline(owner: OwnedTimer): number {
  // An expiry function may start its timer again, so the handle is read only once the kernel is up to date.
  poll();
  const deadline = critical(() => deadlineOf(owner.handle || 0));
  return deadline < PARKED ? deadline : -1;
}

/** Zero means stopped, so a timer that has fallen due and is yet to be served has a microsecond left. */
export function timeLeft(owner: OwnedTimer): number {
  const deadline = nextDeadline(owner);
  return deadline < 0 ? 0 : Math.max(1, deadline - Math.floor(now()));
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
