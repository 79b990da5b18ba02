/** A wait that only time, or a cancellation, ends. Its timer holds the task's next turn, so no JavaScript runs at the expiry. */
import { currentTask, enqueue, inInterrupt, now, quickSleep, start } from '#engine';
import { checkTime, fail } from '../checks.ts';
import type { Duration } from '../clock/units.ts';
import { TURN } from '../engine/contract.ts';
import type { Task, Turn } from '../engine/contract.ts';
import { refuse } from '../timers/options.ts';

export const CANCELLED = 'CancelledError';

/** A promise, and the function that resolves it. Espruino hides a break in an executor, which then has to run again. */
export function openPromise<Result>(): { promise: Promise<Result>; resolve: Turn[1] } {
  const opened = {} as ReturnType<typeof openPromise<Result>>;
  while (!opened.resolve) opened.promise = new Promise((resolve) => (opened.resolve = resolve));
  return opened;
}

/** What makes a promise reject when it is resolved with it, as it takes on the state of whatever has a `then`. */
export function rejection(message: string, name: string): unknown {
  return {
    then(_: unknown, reject: (error: Error) => void): void {
      const error = new Error(message);
      error.name = name;
      reject(error);
    },
  };
}

/** The turn that delivers a task's cancellation. @seldom */
export function cancellation(task: Task, resolve: Turn[1], promise: Turn[4]): Turn {
  task.cancelled = false;
  return [task, resolve, rejection('task ' + (task.name || task.id) + ' was cancelled', CANCELLED), undefined, promise];
}

/** Suspends the current task until `deadline`, and then resolves to `result`. Returns nothing when there is no room for the timer. */
export function trySleepUntil<Result>(deadline: number, result: Result): Promise<Result> | undefined {
  const task = currentTask();
  const opened = openPromise<Result>();
  const promise = opened.promise;
  const resolve = opened.resolve;
  if (task.cancelled) enqueue(cancellation(task, resolve, promise));
  else if (!start(deadline, Math.max(0, deadline - now()), 0, TURN, [task, resolve, result, deadline, promise], task))
    return undefined;
  return promise;
}

/** The same, for a caller that cannot refuse in any other way than by throwing. */
export function sleepUntil<Result>(deadline: number, result: Result): Promise<Result> {
  return trySleepUntil(deadline, result) || refuse();
}

/** For a C API whose call would block, and that has no code for this. */
export function forbidInInterrupt(call: string): void {
  if (inInterrupt()) fail(call + ' cannot block in an interrupt');
}

/** Resolves no sooner than `delay` from now. */
export const sleep: (delay: Duration) => Promise<void> = /*#__PURE__*/ quickSleep((delay: Duration) =>
  sleepUntil(checkTime(delay, 'delay', 0) + now(), undefined),
);
