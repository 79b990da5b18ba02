/** Zephyr's kernel timers, with the sleeping, clock and work-queue calls that go with them. */
import { critical, now, poll, uptime } from '#engine';
import { perBoot } from '../kernel/boot.ts';
import { checkTime, fail, isFunction, isObject, reject } from '../kernel/checks.ts';
import { currentTick, tickTime, ticksToCover } from '../kernel/clock/ticks.ts';
import { forbidInInterrupt, sleepUntil } from '../kernel/tasks/sleep.ts';
import { waitOrThrow, wakeAll } from '../kernel/tasks/wait.ts';
import type { Wait } from '../kernel/tasks/wait.ts';
import { createWorker } from '../kernel/tasks/worker.ts';
import type { Job } from '../kernel/tasks/worker.ts';
import { refuse } from '../kernel/timers/options.ts';
import { arm, disarm, isArmed, nextDeadline, timeLeft } from '../kernel/timers/owned-timer.ts';
import type { OwnedTimer } from '../kernel/timers/owned-timer.ts';

/** Made by the `K_` macros. Its fields are the kernel's own. */
export interface k_timeout_t {
  readonly count: number;
  /** In microseconds, or 0 for a tick, whose length is not known until the kernel has booted. */
  readonly unit: number;
  /** It counts from boot, and not from now. */
  readonly absolute?: boolean;
}

export type k_timer_expiry_t = (timer: k_timer) => unknown;
export type k_timer_stop_t = (timer: k_timer) => unknown;

/** Start with `{}`, and give it to `k_timer_init`. */
export interface k_timer extends OwnedTimer {
  expiry_fn?: k_timer_expiry_t | null;
  stop_fn?: k_timer_stop_t | null;
  user_data?: unknown;
  status?: number;
  wait_q?: Wait[];
}

export type k_work = Job;

export const K_NO_WAIT: k_timeout_t = { count: 0, unit: 1 };
export const K_FOREVER: k_timeout_t = { count: Infinity, unit: 1 };

function timeoutOf(count: number, unit: number, absolute?: boolean): k_timeout_t {
  return { count: checkTime(count, 'time-out', 0), unit, absolute };
}

export const K_TICKS = (count: number): k_timeout_t => timeoutOf(count, 0);
export const K_USEC = (count: number): k_timeout_t => timeoutOf(count, 1);
export const K_MSEC = (count: number): k_timeout_t => timeoutOf(count, 1e3);
export const K_SECONDS = (count: number): k_timeout_t => timeoutOf(count, 1e6);
export const K_MINUTES = (count: number): k_timeout_t => timeoutOf(count, 6e7);
export const K_HOURS = (count: number): k_timeout_t => timeoutOf(count, 3.6e9);
export const K_TIMEOUT_ABS_TICKS = (count: number): k_timeout_t => timeoutOf(count, 0, true);
export const K_TIMEOUT_ABS_US = (count: number): k_timeout_t => timeoutOf(count, 1, true);
export const K_TIMEOUT_ABS_MS = (count: number): k_timeout_t => timeoutOf(count, 1e3, true);
export const K_TIMEOUT_ABS_SEC = (count: number): k_timeout_t => timeoutOf(count, 1e6, true);

/** In microseconds. A bare number, which only untyped code can pass, is milliseconds, as in the specification. */
function lengthOf(timeout: k_timeout_t, argument: string): number {
  const given = isObject(timeout) ? timeout : K_MSEC(checkTime(timeout, argument, 0));
  return checkTime(given.unit ? given.count * given.unit : tickTime(given.count), argument, 0);
}

/** When a time-out ends, or nothing for `K_FOREVER`. */
function endOf(timeout: k_timeout_t, argument: string): number | undefined {
  if (timeout === K_FOREVER) return undefined;
  const length = lengthOf(timeout, argument);
  return timeout.absolute ? Math.max(length, now()) : length + now();
}

function checked(timer: k_timer): k_timer & { status: number; wait_q: Wait[] } {
  return timer && timer.wait_q ? (timer as ReturnType<typeof checked>) : fail('k_timer is not initialised');
}

/** The waiter is woken even if the function throws. */
function notify(timer: k_timer, handler: k_timer_expiry_t | null | undefined): unknown {
  try {
    return handler && handler(timer);
  } finally {
    if (timer.wait_q!.length) wakeAll(timer.wait_q!, undefined);
  }
}

export function k_timer_init(timer: k_timer, expiry_fn: k_timer_expiry_t | null, stop_fn: k_timer_stop_t | null): void {
  if (!isObject(timer)) reject('timer', timer);
  if (expiry_fn && !isFunction(expiry_fn)) reject('expiry_fn', expiry_fn);
  if (stop_fn && !isFunction(stop_fn)) reject('stop_fn', stop_fn);
  critical(() => {
    if (isArmed(timer)) fail('k_timer is running');
    timer.expiry_fn = expiry_fn;
    timer.stop_fn = stop_fn;
    timer.user_data = null;
    timer.status = 0;
    timer.wait_q = [];
  });
}

export function K_TIMER_DEFINE(expiry_fn: k_timer_expiry_t | null, stop_fn: k_timer_stop_t | null): k_timer {
  const timer = {};
  k_timer_init(timer, expiry_fn, stop_fn);
  return timer;
}

export function k_timer_start(timer: k_timer, duration: k_timeout_t, period: k_timeout_t): void {
  const state = checked(timer);
  const interval = period === K_FOREVER ? 0 : lengthOf(period, 'period');
  if (period.absolute || (interval && interval < 1)) reject('period', interval);
  const expire = (): unknown => {
    state.status++;
    return notify(timer, timer.expiry_fn);
  };
  critical(() => {
    const first = endOf(duration, 'duration');
    if (first === undefined) return;
    if (!arm(timer, 'zephyr', first, interval, expire)) refuse();
    state.status = 0;
  });
}

export function k_timer_stop(timer: k_timer): void {
  if (critical(() => disarm(checked(timer)))) notify(timer, timer.stop_fn);
}

function takeStatus(timer: k_timer): number {
  return critical(() => {
    const status = checked(timer).status;
    timer.status = 0;
    return status;
  });
}

export function k_timer_status_get(timer: k_timer): number {
  poll();
  return takeStatus(timer);
}

export function k_timer_status_sync(timer: k_timer): Promise<number> {
  const state = checked(timer);
  forbidInInterrupt('k_timer_status_sync');
  poll();
  return critical(() => {
    if (state.status || !isArmed(timer)) return Promise.resolve(takeStatus(timer));
    return waitOrThrow(state.wait_q).promise.then(() => takeStatus(timer));
  });
}

export function k_timer_remaining_get(timer: k_timer): number {
  return Math.ceil(timeLeft(checked(timer)) / 1000);
}

export function k_timer_remaining_ticks(timer: k_timer): number {
  return ticksToCover(timeLeft(checked(timer)));
}

/** For a timer that is not running, the present tick. */
export function k_timer_expires_ticks(timer: k_timer): number {
  const deadline = nextDeadline(checked(timer));
  return deadline < 0 ? currentTick() : ticksToCover(deadline);
}

export function k_timer_user_data_set(timer: k_timer, user_data: unknown): void {
  checked(timer).user_data = user_data;
}

export function k_timer_user_data_get(timer: k_timer): unknown {
  return checked(timer).user_data;
}

/** Resolves to 0, the time left, as nothing wakes a sleeper early. */
export function k_sleep(timeout: k_timeout_t): Promise<number> {
  forbidInInterrupt('k_sleep');
  const end = endOf(timeout, 'time-out');
  return end === undefined ? critical(() => waitOrThrow<number>().promise) : sleepUntil(end, 0);
}

export const k_msleep = (count: number): Promise<number> => k_sleep(K_MSEC(count));
export const k_usleep = (count: number): Promise<number> => k_sleep(K_USEC(count));

export const k_uptime_get = (): number => Math.floor(uptime() / 1000);
export const k_uptime_ticks: () => number = currentTick;
/** A cycle is one microsecond. */
export const k_cycle_get_32 = (): number => uptime() >>> 0;

const workQueue = /*#__PURE__*/ perBoot(() => createWorker('sysworkq'));

export function K_WORK_DEFINE(handler: (work: k_work) => unknown): k_work {
  if (!isFunction(handler)) reject('handler', handler);
  const item: k_work = { work: () => handler(item) };
  return item;
}

/** Returns 0 if the item was queued already, 2 if it is queued while its handler runs, and otherwise 1. */
export function k_work_submit(work: k_work): number {
  if (!work || !work.work) reject('work', work);
  return critical(() => workQueue().submit(work));
}
