/** Zephyr's kernel timers, with the sleeping, clock and work-queue calls that go with them. */
import { perBoot } from '../kernel/boot.ts';
import { checkTime, fail, isFunction, isObject, reject } from '../kernel/checks.ts';
import { critical, now, poll, refuse } from '../kernel/core.ts';
import { arm, disarm, isArmed, timeLeft } from '../kernel/owned-timer.ts';
import type { OwnedTimer } from '../kernel/owned-timer.ts';
import { deadlineOf } from '../kernel/queue.ts';
import { currentTick, tickAt, tickTime, ticksToCover } from '../kernel/ticks.ts';
import { uptime } from '../kernel/timers.ts';
import { forbidInInterrupt, sleepUntil, waitOrThrow } from '../kernel/waiting.ts';
import type { Wake } from '../kernel/waiting.ts';
import { createWorker, submit } from '../kernel/worker.ts';
import type { Job } from '../kernel/worker.ts';

declare const timeout: unique symbol;

/** Made by the `K_` macros only. Inside, it is microseconds, or `{ at }` for an uptime. */
export type k_timeout_t = { readonly [timeout]: true };
type Timeout = number | { at: number };

export type k_timer_expiry_t = (timer: k_timer) => unknown;
export type k_timer_stop_t = (timer: k_timer) => unknown;

/** Start with `{}`, and give it to `k_timer_init`. */
export interface k_timer extends OwnedTimer {
  expiry_fn?: k_timer_expiry_t | null;
  stop_fn?: k_timer_stop_t | null;
  user_data?: unknown;
  status?: number;
  wait_q?: Wake[];
}

export type k_work = Job;

export const K_NO_WAIT = 0 as unknown as k_timeout_t;
export const K_FOREVER = Infinity as unknown as k_timeout_t;

function relative(count: number, unit: number): k_timeout_t {
  return (checkTime(count, 'time-out', 0) * unit) as unknown as k_timeout_t;
}

function absolute(time: k_timeout_t): k_timeout_t {
  return { at: time } as unknown as k_timeout_t;
}

export const K_USEC = (count: number): k_timeout_t => relative(count, 1);
export const K_MSEC = (count: number): k_timeout_t => relative(count, 1e3);
export const K_SECONDS = (count: number): k_timeout_t => relative(count, 1e6);
export const K_MINUTES = (count: number): k_timeout_t => relative(count, 6e7);
export const K_HOURS = (count: number): k_timeout_t => relative(count, 3.6e9);
export const K_TICKS = (count: number): k_timeout_t => relative(tickTime(checkTime(count, 'time-out', 0)), 1);
export const K_TIMEOUT_ABS_US = (count: number): k_timeout_t => absolute(K_USEC(count));
export const K_TIMEOUT_ABS_MS = (count: number): k_timeout_t => absolute(K_MSEC(count));
export const K_TIMEOUT_ABS_SEC = (count: number): k_timeout_t => absolute(K_SECONDS(count));
export const K_TIMEOUT_ABS_TICKS = (count: number): k_timeout_t => absolute(K_TICKS(count));

/** When a time-out ends, or nothing for `K_FOREVER`. */
function endOf(timeout: k_timeout_t, argument: string): number | undefined {
  const value = timeout as unknown as Timeout;
  if (timeout === K_FOREVER) return undefined;
  return isObject(value) ? Math.max(checkTime(value.at, argument, 0), now()) : checkTime(value, argument, 0) + now();
}

function checked(timer: k_timer): k_timer & { status: number; wait_q: Wake[] } {
  return timer && timer.wait_q ? (timer as ReturnType<typeof checked>) : fail('k_timer is not initialised');
}

function wakeWaiters(timer: k_timer): void {
  critical(() => checked(timer).wait_q.splice(0)).forEach((wake) => wake());
}

/** The waiter is woken even if the function throws. */
function notify(timer: k_timer, handler: k_timer_expiry_t | null | undefined): unknown {
  try {
    return handler && handler(timer);
  } finally {
    if (timer.wait_q!.length) wakeWaiters(timer);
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
  const interval = period === K_NO_WAIT || period === K_FOREVER ? 0 : checkTime(period, 'period', 1);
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
    const waiting = waitOrThrow();
    state.wait_q.push(waiting.wake);
    return waiting.promise.then(() => takeStatus(timer));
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
  poll();
  return critical(() => (timeLeft(checked(timer)) ? ticksToCover(deadlineOf(timer.handle!)) : tickAt(uptime())));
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
  return sleepUntil(endOf(timeout, 'time-out'), 0);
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

/** Returns 1, or 0 if the item was queued already. */
export function k_work_submit(work: k_work): number {
  if (!work || !work.work) reject('work', work);
  return submit(workQueue(), work) ? 1 : 0;
}
