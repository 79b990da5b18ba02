/** Work that goes to the system work queue after a delay. */
import { critical } from '#engine';
import { fail, isFunction, isObject, reject } from '../../kernel/checks.ts';
import { runQueued, withdraw } from '../../kernel/tasks/worker.ts';
import { refuse } from '../../kernel/timers/options.ts';
import { arm, deliverOverdue, disarm, isArmed } from '../../kernel/timers/owned-timer.ts';
import type { OwnedTimer } from '../../kernel/timers/owned-timer.ts';
import { EBUSY } from './errno.ts';
import { endOf, isNoWait } from './timeouts.ts';
import type { k_timeout_t } from './timeouts.ts';
import { workQueue } from './work.ts';
import type { k_work } from './work.ts';

/** Start with `{}`, and give it to `k_work_init_delayable`. */
export interface k_work_delayable extends OwnedTimer {
  /** The item that is queued, and that the handler gets. */
  work?: k_work;
}

interface Item extends k_work {
  owner: k_work_delayable;
  /** Its delay is `K_FOREVER`, for which it holds no timer. */
  parked?: boolean;
  /** It was queued by the end of its delay, and has not run since. */
  overdue?: boolean;
  /** It was cancelled after its last run began. */
  cancelled?: boolean;
}

export const K_WORK_RUNNING = 1;
export const K_WORK_CANCELING = 2;

function isRunning(item: Item): boolean {
  return workQueue().job === item;
}

function isCancelling(item: Item): boolean {
  return !!item.cancelled && isRunning(item);
}

function isPending(item: Item): boolean {
  return item.parked || isArmed(item.owner) || workQueue().jobs.indexOf(item) >= 0;
}

/** Brings an item up to date: if its delay ended while the caller was busy, it runs now. */
function upToDate(dwork: k_work_delayable): Item {
  const item = (dwork && dwork.work) as Item;
  if (!item || !item.owner) fail('k_work_delayable is not initialised');
  // The first use makes the queue, which takes more stack than a critical section leaves.
  const queue = workQueue();
  deliverOverdue();
  if (item.overdue) runQueued(queue);
  return item;
}

function submit(item: Item): number {
  return isCancelling(item) ? -EBUSY : workQueue().submit(item);
}

/** A function of its own, because a closure keeps all of its scope in RAM. */
function expiryOf(item: Item): () => unknown {
  return () => void (item.overdue = submit(item) >= 0);
}

/** Replaces the item's delay. The caller holds a critical section. */
function delayBy(item: Item, delay: k_timeout_t): number {
  const end = endOf(delay, 'delay');
  disarm(item.owner);
  item.parked = end === undefined;
  if (isNoWait(delay, 'delay')) return submit(item);
  return end === undefined || arm(item.owner, 'zephyr', end, expiryOf(item)) ? 1 : refuse();
}

export function k_work_init_delayable(dwork: k_work_delayable, handler: (work: k_work) => unknown): void {
  if (!isObject(dwork)) reject('dwork', dwork);
  if (!isFunction(handler)) reject('handler', handler);
  const item: Item = {
    owner: dwork,
    name: dwork.name,
    work: () => ((item.overdue = item.cancelled = false), handler(item)),
  };
  const earlier = dwork.handle && upToDate(dwork);
  critical(() => (dwork.work = earlier && isPending(earlier) ? fail('k_work_delayable is pending') : item));
}

export function K_WORK_DELAYABLE_DEFINE(handler: (work: k_work) => unknown): k_work_delayable {
  const dwork = {};
  k_work_init_delayable(dwork, handler);
  return dwork;
}

export function k_work_delayable_from_work(work: k_work): k_work_delayable {
  return (work && (work as Item).owner) || reject('work', work);
}

/** Returns 0, and changes nothing, if the item is delayed, queued or being cancelled. Otherwise as `k_work_reschedule`. */
export function k_work_schedule(dwork: k_work_delayable, delay: k_timeout_t): number {
  const item = upToDate(dwork);
  return critical(() => (isPending(item) || isCancelling(item) ? 0 : delayBy(item, delay)));
}

/** Returns 1 or, for `K_NO_WAIT`, what `k_work_submit` does, or `-EBUSY` while the item is being cancelled. */
export function k_work_reschedule(dwork: k_work_delayable, delay: k_timeout_t): number {
  const item = upToDate(dwork);
  return critical(() => delayBy(item, delay));
}

/** Returns 0 if the item is now idle. A handler that is under way goes on, which gives `K_WORK_RUNNING | K_WORK_CANCELING`. */
export function k_work_cancel_delayable(dwork: k_work_delayable): number {
  const item = upToDate(dwork);
  return critical(() => {
    disarm(dwork);
    withdraw(workQueue(), item);
    item.parked = item.overdue = false;
    item.cancelled = isRunning(item);
    return item.cancelled ? K_WORK_RUNNING | K_WORK_CANCELING : 0;
  });
}
