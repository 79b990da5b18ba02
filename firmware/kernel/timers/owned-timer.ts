/** A timer inside a struct that the caller owns, which is how all the C APIs hold theirs. */
import { deadlineOf, firstDeadline, lastDeadline, now, poll, start, stop, uptime } from '#engine';
import { startAtDate } from '../clock/time-of-day.ts';
import { BURST, ONCE, PARKED } from '../engine/contract.ts';

export interface OwnedTimer {
  /** Optional, and no part of the C struct: the name that the console and error reports show. */
  name?: string;
  /** The kernel's own. */
  handle?: number;
  /** The kernel's own: by how much its deadline had passed already when it was last started. */
  lag?: number;
}

/**
 * A deadline that passed while the caller was busy has happened, so a call that changes a timer begins with this. In an
 * interrupt it does nothing. Unlike a bare `poll`, it does not tell a simulated clock that the caller is spinning.
 */
export function deliverOverdue(): void {
  if (firstDeadline() < PARKED && firstDeadline() <= now()) poll();
}

/**
 * A timer that is started from its own expiry counts from when that was due, and so makes up for a stall. One that
 * falls ever further behind would keep all other timers waiting, so that one is due now. Returns the time to arm for.
 */
export function limitBacklog(owner: OwnedTimer, time: number): number {
  const earlier = owner.lag!;
  return (owner.lag = now() - time) >= earlier && earlier > 0 ? now() : time;
}

/**
 * Arms `owner` for `time`, and then every `period` if there is one, in place of any earlier
 * start. Returns 0 when there is no room; a timer that was running always finds room, as it
 * gives up its own. The caller holds a critical section.
 */
export function arm(owner: OwnedTimer, api: string, time: number, run: () => unknown, period?: number): number {
  disarm(owner);
  // Not in one expression with Math.max, which would take more stack.
  let span = period || time - now();
  if (span < 0) span = 0;
  return (owner.handle = start(time, span, 0, period ? BURST : ONCE, run, { name: owner.name, api }));
}

/** As `arm`, for a time of day. `run` is called behind every interval timer that is due at that moment. */
export function armAtDate(owner: OwnedTimer, api: string, date: number, run: () => unknown): number {
  disarm(owner);
  // Arming again for the same deadline goes to the back of that deadline's timers.
  const relay = (): unknown => arm(owner, api, lastDeadline(), run);
  return (owner.handle = startAtDate({ name: owner.name, run: relay, api, date, relays: true }, 0));
}

export function isArmed(owner: OwnedTimer): boolean {
  return deadlineOf(owner.handle!) >= 0;
}

/** When the timer is next due, or -1 if it is not running or the console has stopped it. */
export function nextDeadline(owner: OwnedTimer): number {
  // An expiry function may start its timer again, so the handle is read only once the kernel is up to date.
  poll();
  const deadline = deadlineOf(owner.handle!);
  return deadline < PARKED ? deadline : -1;
}

/** Zero means stopped, so a timer that has fallen due and is yet to be served has a microsecond left. */
export function timeLeft(owner: OwnedTimer): number {
  const deadline = nextDeadline(owner);
  return deadline < 0 ? 0 : Math.max(1, deadline - Math.floor(now()));
}

/** Returns whether the timer was running. */
export function disarm(owner: OwnedTimer): boolean {
  return stop(owner.handle!);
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
