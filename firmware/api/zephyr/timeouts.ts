/** `k_timeout_t`, and the macros that make one. */
import { lastDeadline, now } from '#engine';
import { checkTime, isObject } from '../../kernel/checks.ts';
import { tickTime } from '../../kernel/clock/ticks.ts';
import { MAX_DURATION } from '../../kernel/clock/units.ts';

/** Made by the `K_` macros. Its fields are the kernel's own. */
export interface k_timeout_t {
  readonly count: number;
  /** In microseconds, or 0 for a tick, whose length is not known until the kernel has booted. */
  readonly unit: number;
  /** It counts from boot, and not from now. */
  readonly absolute?: boolean;
}

export const K_TICKS_FOREVER = -1;
export const K_NO_WAIT: k_timeout_t = { count: 0, unit: 1 };
export const K_FOREVER: k_timeout_t = { count: Infinity, unit: 1 };

function timeoutOf(count: number, unit: number, absolute?: boolean): k_timeout_t {
  return { count: Math.max(0, checkTime(count, 'time-out', -MAX_DURATION)), unit, absolute };
}

export const K_TICKS = (count: number): k_timeout_t => (count === K_TICKS_FOREVER ? K_FOREVER : timeoutOf(count, 0));
export const K_USEC = (count: number): k_timeout_t => timeoutOf(count, 1);
export const K_MSEC = (count: number): k_timeout_t => timeoutOf(count, 1e3);
export const K_SECONDS = (count: number): k_timeout_t => timeoutOf(count, 1e6);
export const K_MINUTES = (count: number): k_timeout_t => timeoutOf(count, 6e7);
export const K_HOURS = (count: number): k_timeout_t => timeoutOf(count, 3.6e9);
export const K_TIMEOUT_ABS_TICKS = (count: number): k_timeout_t => timeoutOf(count, 0, true);
export const K_TIMEOUT_ABS_US = (count: number): k_timeout_t => timeoutOf(count, 1, true);
export const K_TIMEOUT_ABS_MS = (count: number): k_timeout_t => timeoutOf(count, 1e3, true);
export const K_TIMEOUT_ABS_SEC = (count: number): k_timeout_t => timeoutOf(count, 1e6, true);

/**
 * In microseconds, or nothing for `K_FOREVER`. A bare number, which only untyped code can pass, is milliseconds, as in
 * the specification.
 */
export function lengthOf(timeout: k_timeout_t, argument: string): number | undefined {
  if (!isObject(timeout)) timeout = K_MSEC(checkTime(timeout, argument, 0));
  return timeout.count === Infinity
    ? undefined
    : checkTime(timeout.count * timeout.unit || tickTime(timeout.count), argument, 0);
}

/** When a time-out ends, or nothing for `K_FOREVER`. In an expiry function, it counts from when that was due. */
export function endOf(timeout: k_timeout_t, argument: string): number | undefined {
  const length = lengthOf(timeout, argument);
  if (length === undefined) return length;
  return length && !timeout.absolute ? length + lastDeadline() : Math.max(length, now());
}

/** As in C, a relative time-out of zero is `K_NO_WAIT`, whichever macro made it. */
export function isNoWait(timeout: k_timeout_t, argument: string): boolean {
  return lengthOf(timeout, argument) === 0 && !timeout.absolute;
}
