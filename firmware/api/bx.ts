/** The timers of the BX pre-emptive kernel, with the signals that their actions usually send. */
import { critical, currentTask, feed, inInterrupt, now, poll } from '#engine';
import { fail, isFunction, isObject, isWhole, reject } from '../kernel/checks.ts';
import { receiveEvents, sendEvents, taskExists } from '../kernel/tasks/events.ts';
import { trySleepUntil } from '../kernel/tasks/sleep.ts';
import { reschedule } from '../kernel/timers/control.ts';
import { arm, deliverOverdue, disarm, isArmed, splitUptime } from '../kernel/timers/owned-timer.ts';
import type { OwnedTimer, SplitTime } from '../kernel/timers/owned-timer.ts';

export const BX_ERR_OBJECT = -1;
export const BX_ERR_PARAM = -2;
export const BX_ERR_CONTEXT = -3;
export const BX_ERR_INUSE = -4;
export const BX_ERR_INACTIVE = -5;
/** Not in C, where the caller supplies a timer's memory. */
export const BX_ERR_FULL = -6;

const SUCCESS = 1;
const UINT_MAX = 0xffffffff;
const INT_MAX = 0x7fffffff;

export type BX_DISR_FUNC<First = never, Second = never> = (par1: First, par2: Second) => unknown;

/** Start with `{}` and give it to `BX_TimerInit`, or use `BX_TIME_INIT()`. */
export interface BX_TIME extends OwnedTimer {
  action?: (() => unknown) | null;
  period?: number;
}

function isTimer(timer: BX_TIME): boolean {
  return isObject(timer) && timer.action !== undefined;
}

export function BX_TIME_INIT(): BX_TIME {
  return { action: null };
}

export function BX_TimerInit(timer: BX_TIME): void {
  if (!isObject(timer)) reject('timer', timer);
  deliverOverdue();
  critical(() => (timer.action = isArmed(timer) ? fail('BX_TIME is running') : null));
}

export function BX_TimerAction<First, Second>(
  timer: BX_TIME,
  func: BX_DISR_FUNC<First, Second> | null,
  par1?: First,
  par2?: Second,
): number {
  if (!isTimer(timer)) return BX_ERR_OBJECT;
  if (func !== null && !isFunction(func)) return BX_ERR_PARAM;
  deliverOverdue();
  timer.action = func && ((): unknown => func(par1 as First, par2 as Second));
  return SUCCESS;
}

/** A function of its own, because a closure keeps all of its scope in RAM. */
function expiryOf(timer: BX_TIME): () => unknown {
  return () => timer.action && timer.action();
}

/** It also reports whether the timer runs, so a loop may be polling it. */
export function BX_TimerStart(timer: BX_TIME, expire: number, period: number): number {
  poll();
  if (!isTimer(timer)) return BX_ERR_OBJECT;
  return critical(() => {
    if (isArmed(timer)) return BX_ERR_INUSE;
    if (!isWhole(expire, 1, UINT_MAX) || !isWhole(period, 0, UINT_MAX)) return BX_ERR_PARAM;
    timer.period = period;
    return arm(timer, 'bx', now() + expire, expiryOf(timer), period) ? SUCCESS : BX_ERR_FULL;
  });
}

export function BX_TimerReload(timer: BX_TIME, value: number): number {
  poll();
  if (!isTimer(timer)) return BX_ERR_OBJECT;
  return critical(() => {
    if (!isArmed(timer)) return BX_ERR_INACTIVE;
    if (!isWhole(value, 0, UINT_MAX)) return BX_ERR_PARAM;
    const delay = value || timer.period;
    if (!delay) return 0;
    reschedule(timer.handle!, now() + delay);
    return SUCCESS;
  });
}

export function BX_TimerCancel(timer: BX_TIME): number {
  deliverOverdue();
  return isTimer(timer) ? critical(() => (disarm(timer) ? SUCCESS : 0)) : BX_ERR_OBJECT;
}

/** In an interrupt the code comes at once, and not as a promise. */
export function BX_TimerSleep(usec: number): Promise<number> | number {
  if (inInterrupt()) return BX_ERR_CONTEXT;
  if (!isWhole(usec, 0, UINT_MAX)) return Promise.resolve(BX_ERR_PARAM);
  return trySleepUntil(now() + usec, SUCCESS) || Promise.resolve(BX_ERR_FULL);
}

/** The engine's own routine, so that it keeps up with a fast interrupt. */
export const BX_TimerTick: (usec: number) => number = feed;

export const BX_TimerUptime: () => SplitTime = splitUptime;

export function BX_ProcSelf(): number {
  return currentTask().id;
}

/** `1 << 31` is negative in JavaScript, so masks may be signed or unsigned. */
function isMask(mask: number): boolean {
  return isWhole(mask, ~INT_MAX, UINT_MAX) && mask !== 0;
}

export function BX_SignalSend(process: number, signals: number): number {
  if (!taskExists(process)) return BX_ERR_OBJECT;
  if (!isMask(signals)) return BX_ERR_PARAM;
  sendEvents(process, signals);
  return SUCCESS;
}

/** In an interrupt the code comes at once, and not as a promise. */
export function BX_EventWait(events: number): Promise<number> | number {
  if (inInterrupt()) return BX_ERR_CONTEXT;
  return isMask(events) ? receiveEvents(events) : Promise.resolve(BX_ERR_PARAM);
}
