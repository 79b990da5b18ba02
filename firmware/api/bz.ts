/** The timers of the BZ cooperative kernel, which deliver events to tasks. */
import { critical, now, poll } from '#engine';
import { fail, isObject, isWhole, reject } from '../kernel/checks.ts';
import { feedClock } from '../kernel/clock/ticks.ts';
import { ALL_TASKS, receiveEvents, sendEvents, taskExists } from '../kernel/tasks/events.ts';
import { forbidInInterrupt } from '../kernel/tasks/sleep.ts';
import { arm, deliverOverdue, disarm, isArmed, splitUptime } from '../kernel/timers/owned-timer.ts';
import type { OwnedTimer, SplitTime } from '../kernel/timers/owned-timer.ts';

export const BZ_ALL = ALL_TASKS;

// The specification names success only. These stand where C would misbehave.
export const BZ_ERR_PARAM = -1;
export const BZ_ERR_INUSE = -2;
export const BZ_ERR_FULL = -3;

const UINT_MAX = 0xffffffff;
/** The top eight bits belong to the system. */
const USER_EVENTS = 0xffffff;

/** Start with `{}`. It needs no initialising. */
export type BZ_TIME = OwnedTimer;

function userEvents(mask: number): number {
  return isWhole(mask, -0x80000000, UINT_MAX) ? mask & USER_EVENTS : 0;
}

export function BZ_TimerStart(timer: BZ_TIME, initial: number, repeat: number, pid: number, event: number): number {
  const events = userEvents(event);
  if (!isObject(timer) || !isWhole(initial, 0, UINT_MAX) || !isWhole(repeat, 0, UINT_MAX)) return BZ_ERR_PARAM;
  if (!events || (pid !== BZ_ALL && !taskExists(pid))) return BZ_ERR_PARAM;
  const lowest = events & -events;
  poll();
  return critical(() => {
    if (isArmed(timer)) return BZ_ERR_INUSE;
    return arm(timer, 'bz', now() + initial, () => sendEvents(pid, lowest), repeat) ? 0 : BZ_ERR_FULL;
  });
}

export function BZ_TimerCancel(timer: BZ_TIME): number {
  deliverOverdue();
  return isObject(timer) && critical(() => disarm(timer)) ? 1 : 0;
}

export function BZ_TimerTick(us: number): void {
  if (!isWhole(us, 0, UINT_MAX)) reject('us', us);
  if (!feedClock(us)) fail('BZ_TimerTick needs the manual source');
}

export const BZ_TimerUptime: () => SplitTime = splitUptime;

/** Waits for any of the events in `mask`, and resolves to those that came. */
export function BZ_EventWait(mask: number): Promise<number> {
  forbidInInterrupt('BZ_EventWait');
  return receiveEvents(userEvents(mask) || reject('mask', mask));
}
