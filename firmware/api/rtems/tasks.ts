/** The part of RTEMS's Task Manager that timer routines work with. A task's id is what `spawn` returns. */
import { critical, currentTask, inInterrupt } from '#engine';
import { isTickCount, tickBoundary } from '../../kernel/clock/ticks.ts';
import { trySleepUntil } from '../../kernel/tasks/sleep.ts';
import { resumeTask, suspendOther, suspendSelf } from '../../kernel/tasks/suspension.ts';
import type { Suspendable } from '../../kernel/tasks/suspension.ts';
import { findTask } from '../../kernel/tasks/tasks.ts';
import type { rtems_interval } from './clock.ts';
import { catchUp } from './state.ts';
import {
  RTEMS_ALREADY_SUSPENDED,
  RTEMS_INCORRECT_STATE,
  RTEMS_INVALID_ID,
  RTEMS_INVALID_NUMBER,
  RTEMS_SUCCESSFUL,
  RTEMS_TOO_MANY,
} from './status.ts';
import type { rtems_status_code } from './status.ts';
import type { rtems_id } from './timers.ts';

export const RTEMS_SELF = 0;
export const RTEMS_YIELD_PROCESSOR = 0;

export function taskOf(id: rtems_id): Suspendable | undefined {
  return id === RTEMS_SELF ? currentTask() : findTask(id);
}

export function rtems_task_self(): rtems_id {
  return currentTask().id;
}

/** A task that suspends itself gets a promise. Every other code comes at once. */
export function rtems_task_suspend(id: rtems_id): rtems_status_code | Promise<rtems_status_code> {
  catchUp();
  return critical(() => {
    const task = taskOf(id);
    if (!task) return RTEMS_INVALID_ID;
    if (task.suspension) return RTEMS_ALREADY_SUSPENDED;
    if (inInterrupt() && id === RTEMS_SELF) return RTEMS_INCORRECT_STATE;
    if (!inInterrupt() && task.id === currentTask().id) return suspendSelf(task);
    suspendOther(task);
    return RTEMS_SUCCESSFUL;
  });
}

export function rtems_task_resume(id: rtems_id): rtems_status_code {
  catchUp();
  return critical(() => {
    const task = taskOf(id);
    if (!task) return RTEMS_INVALID_ID;
    return resumeTask(task) ? RTEMS_SUCCESSFUL : RTEMS_INCORRECT_STATE;
  });
}

/** In an interrupt the code comes at once, and not as a promise. */
export function rtems_task_wake_after(ticks: rtems_interval): Promise<rtems_status_code> | rtems_status_code {
  if (inInterrupt()) return RTEMS_INCORRECT_STATE;
  if (!isTickCount(ticks, 0)) return Promise.resolve(RTEMS_INVALID_NUMBER);
  return trySleepUntil(tickBoundary(ticks), RTEMS_SUCCESSFUL) || Promise.resolve(RTEMS_TOO_MANY);
}
