/** The system work queue. */
import { perBoot } from '../../kernel/boot.ts';
import { isFunction, reject } from '../../kernel/checks.ts';
import { createWorker } from '../../kernel/tasks/worker.ts';
import type { Job } from '../../kernel/tasks/worker.ts';

export type k_work = Job;

export const workQueue = /*#__PURE__*/ perBoot(() => createWorker('sysworkq'));

export function K_WORK_DEFINE(handler: (work: k_work) => unknown): k_work {
  if (!isFunction(handler)) reject('handler', handler);
  const item: k_work = { work: () => handler(item) };
  return item;
}

/** Returns 0 if the item was queued already, 2 if it is queued while its handler runs, and otherwise 1. */
export function k_work_submit(work: k_work): number {
  if (!work || !work.work) reject('work', work);
  return workQueue().submit(work);
}
