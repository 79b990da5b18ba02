/** Ending a task from outside, and waiting for its end. */
import { callbackOf, critical, currentTask, enqueue, mainTask, modeOf, stop } from '#engine';
import { fail, isWhole, reject } from '../checks.ts';
import { TURN } from '../engine/contract.ts';
import type { Turn } from '../engine/contract.ts';
import { forEachLabelled } from '../timers/inspect.ts';
import { cancellation } from './sleep.ts';
import { findTask, lastTaskId } from './tasks.ts';
import type { LiveTask } from './tasks.ts';
import { endWait, waitOrThrow, wakeAll } from './wait.ts';
import { isCancelled } from './waking.ts';

function ignore(): void {}

/** A wait that the task has yet to `await` must not count as an unhandled rejection. */
function rejecting(task: LiveTask, resolve: Turn[1], promise: Promise<unknown>): Turn {
  promise.then(ignore, ignore);
  return cancellation(task, resolve, promise);
}

/** Rejects each wait that the task has open, or else its next one. The caller holds a critical section. */
export function interrupt(task: LiveTask): void {
  task.cancelled = true;
  // Work that it has handed on goes first, so that its clean-up begins before the task's own.
  (task.children || []).splice(0).forEach(interrupt);
  (task.waits || []).slice().forEach((open) => endWait(open, rejecting(task, open.resolve, open.promise)));
  forEachLabelled((timer, label) => {
    if (label !== task || modeOf(timer) !== TURN) return;
    const turn = callbackOf(timer) as Turn;
    enqueue(rejecting(task, turn[1], turn[4]!));
    stop(timer);
  });
}

function checkId(id: number): void {
  if (!isWhole(id, 1, lastTaskId())) reject('task id', id);
}

/**
 * Makes a task's present wait, or its next one, reject with an error named `CancelledError`. Returns false if the task
 * has ended, or is not one that `spawn` started.
 */
export function cancelTask(id: number): boolean {
  if (typeof id !== 'number') reject('task id', id);
  return critical(() => {
    const task = findTask(id);
    if (!task || task.urgent || task === mainTask()) return false;
    interrupt(task);
    return true;
  });
}

/** Resolves once a task has ended, whether it returned, threw or was cancelled. */
export function join(id: number): Promise<void> {
  checkId(id);
  return critical(() => {
    const task = findTask(id);
    if (!task) return isCancelled() ? waitOrThrow<void>().promise : Promise.resolve();
    if (task === currentTask() || task === mainTask() || task.urgent) fail('join would wait for ever for task ' + id);
    const joiners = task.joiners || (task.joiners = []);
    task.onEnd = (): void => wakeAll(joiners, undefined);
    return waitOrThrow(joiners).promise as Promise<void>;
  });
}
