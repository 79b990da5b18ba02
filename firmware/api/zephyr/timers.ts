/** Zephyr's kernel timers. */
import { critical, poll } from '#engine';
import { fail, isFunction, isObject, reject } from '../../kernel/checks.ts';
import { currentTick, ticksToCover } from '../../kernel/clock/ticks.ts';
import { forbidInInterrupt } from '../../kernel/tasks/sleep.ts';
import { waitOrThrow, wakeAll } from '../../kernel/tasks/wait.ts';
import type { Wait } from '../../kernel/tasks/wait.ts';
import { isCancelled, whenResumed } from '../../kernel/tasks/waking.ts';
import { refuse } from '../../kernel/timers/options.ts';
import {
  arm,
  deliverOverdue,
  disarm,
  isArmed,
  limitBacklog,
  nextDeadline,
  timeLeft,
} from '../../kernel/timers/owned-timer.ts';
import type { OwnedTimer } from '../../kernel/timers/owned-timer.ts';
import { endOf, lengthOf } from './timeouts.ts';
import type { k_timeout_t } from './timeouts.ts';

export type k_timer_expiry_t = (timer: k_timer) => unknown;
export type k_timer_stop_t = (timer: k_timer) => unknown;

/** Start with `{}`, and give it to `k_timer_init`. */
export interface k_timer extends OwnedTimer {
  expiry_fn?: k_timer_expiry_t | null;
  stop_fn?: k_timer_stop_t | null;
  user_data?: unknown;
  status?: number;
  wait_q?: Wait[];
  /** The kernel's own: what the next expiry calls. */
  run?: k_timer_expiry_t;
}

function checked(timer: k_timer): k_timer {
  return timer && timer.wait_q ? timer : fail('k_timer is not initialised');
}

function takeStatus(timer: k_timer): number {
  return critical(() => {
    const status = timer.status!;
    timer.status = 0;
    return status;
  });
}

/**
 * A waiter cannot run before `handler` has ended, so it is woken first. That way it wakes even if the function throws
 * or is broken off.
 */
function notify(timer: k_timer, handler: k_timer_expiry_t | null | undefined): unknown {
  if (timer.wait_q!.length)
    wakeAll(
      timer.wait_q!,
      whenResumed(() => takeStatus(timer)),
    );
  return handler && handler(timer);
}

/** The first expiry after a task begins to wait. Those that follow have nobody to wake, and go straight to the function. */
function expireInFull(timer: k_timer): unknown {
  timer.run = timer.expiry_fn || expireInFull;
  return notify(timer, timer.expiry_fn);
}

/** A function of its own, because a closure keeps all of its scope in RAM. Each character costs time at every expiry. */
function expiryOf(timer: k_timer): () => unknown {
  return () => ++timer.status! && timer.run!(timer);
}

export function k_timer_init(timer: k_timer, expiry_fn: k_timer_expiry_t | null, stop_fn: k_timer_stop_t | null): void {
  if (!isObject(timer)) reject('timer', timer);
  if (expiry_fn && !isFunction(expiry_fn)) reject('expiry_fn', expiry_fn);
  if (stop_fn && !isFunction(stop_fn)) reject('stop_fn', stop_fn);
  deliverOverdue();
  critical(() => {
    if (isArmed(timer)) fail('k_timer is running');
    timer.expiry_fn = expiry_fn;
    timer.stop_fn = stop_fn;
    timer.user_data = null;
    timer.status = 0;
    timer.run = expiry_fn || expireInFull;
    timer.wait_q = [];
  });
}

export function K_TIMER_DEFINE(expiry_fn: k_timer_expiry_t | null, stop_fn: k_timer_stop_t | null): k_timer {
  const timer = {};
  k_timer_init(timer, expiry_fn, stop_fn);
  return timer;
}

export function k_timer_start(timer: k_timer, duration: k_timeout_t, period: k_timeout_t): void {
  checked(timer);
  const interval = lengthOf(period, 'period') || 0;
  if (period.absolute || (interval && interval < 1)) reject('period', interval);
  deliverOverdue();
  const first = endOf(duration, 'duration');
  if (first === undefined) return;
  critical(() => {
    if (!arm(timer, 'zephyr', limitBacklog(timer, first), expiryOf(timer), interval)) refuse();
    timer.status = 0;
  });
}

export function k_timer_stop(timer: k_timer): void {
  checked(timer);
  deliverOverdue();
  if (critical(() => disarm(timer))) notify(timer, timer.stop_fn);
}

export function k_timer_status_get(timer: k_timer): number {
  poll();
  return takeStatus(checked(timer));
}

export function k_timer_status_sync(timer: k_timer): Promise<number> {
  checked(timer);
  forbidInInterrupt('k_timer_status_sync');
  poll();
  return critical(() => {
    timer.run = expireInFull;
    return (!timer.status && isArmed(timer)) || isCancelled()
      ? (waitOrThrow(timer.wait_q).promise as Promise<number>)
      : Promise.resolve(takeStatus(timer));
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
