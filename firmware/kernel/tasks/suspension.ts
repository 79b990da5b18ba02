/**
 * A suspended task gets no turns. Its waits go on, and the turns that end them are kept until it is resumed. The callers
 * of these functions hold a critical section.
 */
import { enqueue, withholdTurns } from '#engine';
import { kernelGeneration } from '../boot.ts';
import type { Turn } from '../engine/contract.ts';
import { liveTasks } from './tasks.ts';
import type { LiveTask } from './tasks.ts';
import { waitOrThrow, wake, whenEnded } from './wait.ts';
import type { Wait } from './wait.ts';

export interface Suspendable extends LiveTask {
  /** While it is suspended: the wait that stands for that, which a cancellation ends like any other. */
  suspension?: Wait<number>;
  withheld?: Turn[];
}

/** The running task waits to be resumed, and then gets 0. */
export function suspendSelf(task: Suspendable): Promise<number> {
  const waiting = (task.suspension = waitOrThrow<number>());
  whenEnded(waiting, () => (task.suspension = undefined));
  return waiting.promise;
}

function withhold(turn: Turn): boolean {
  const withheld = (turn[0] as Suspendable).withheld;
  return !!withheld && !!withheld.push(turn);
}

function release(task: Suspendable): void {
  const withheld = task.withheld!;
  // Nobody awaits the suspension, so a cancellation that has ended it is still to reach the task.
  if (task.suspension) task.cancelled = true;
  task.suspension = task.withheld = undefined;
  // The test costs every turn some time, so it stays only while it is needed.
  if (!liveTasks().some((other: Suspendable) => other.withheld)) withholdTurns();
  withheld.forEach((turn) => enqueue(turn));
}

export function suspendOther(task: Suspendable): void {
  task.withheld = [];
  task.suspension = {
    task,
    promise: Promise.resolve(0),
    resolve: (): void => undefined,
    owner: kernelGeneration(),
    onEnd: (): void => release(task),
  };
  // It goes first, so that a cancellation reaches the task's real waits after it.
  (task.waits || (task.waits = [])).unshift(task.suspension);
  withholdTurns(withhold);
}

/** Returns false if the task was not suspended. */
export function resumeTask(task: Suspendable): boolean {
  const suspension = task.suspension;
  task.suspension = undefined;
  return !!suspension && wake(suspension, 0);
}
