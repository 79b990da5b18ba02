/** Every blocking call, of every API, that something other than time can end. */
import { critical, currentTask, enqueue, now, start, stop } from '#engine';
import { kernelGeneration } from '../boot.ts';
import { RELAY } from '../engine/contract.ts';
import type { Task, Turn } from '../engine/contract.ts';
import { refuse } from '../timers/options.ts';
import { cancellation, openPromise } from './sleep.ts';

export interface WaitingTask extends Task {
  /** Those of its waits that are open. */
  waits?: Wait[];
}

export interface Wait<Result = unknown> {
  /** Settles in a turn of the task that waited. */
  promise: Promise<Result>;
  task: WaitingTask;
  resolve: Turn[1];
  /** The kernel's generation, until the wait has ended. */
  owner?: number;
  timer?: number;
  line?: Wait[];
  /** Called as the wait ends, however it does, and before any task runs. */
  onEnd?: () => void;
}

export function remove<Item>(list: Item[], item: Item): void {
  const index = list.indexOf(item);
  if (index >= 0) list.splice(index, 1);
}

/** Ends a wait with `turn`. Only the first call counts, and returns true. */
export function endWait(waiting: Wait, turn: Turn): boolean {
  return critical(() => {
    // A line can outlive a boot, and its waiters do not.
    const isOpen = waiting.owner === kernelGeneration();
    if (isOpen) enqueue(turn);
    waiting.owner = undefined;
    if (waiting.line) remove(waiting.line, waiting);
    if (!isOpen) return false;
    remove(waiting.task.waits!, waiting);
    if (waiting.timer) stop(waiting.timer);
    if (waiting.onEnd) waiting.onEnd();
    return true;
  });
}

/** Ends a wait, which resolves to `result`. Returns false if it had ended already. */
export function wake<Result>(waiting: Wait<Result>, result: Result): boolean {
  return endWait(waiting, [waiting.task, waiting.resolve, result, undefined, waiting.promise]);
}

/** Wakes the first in a line. Returns false if nobody was waiting. */
export function wakeFirst<Result>(line: Wait<Result>[], result: Result): boolean {
  while (line.length) if (wake(line[0], result)) return true;
  return false;
}

export function wakeAll<Result>(line: Wait<Result>[], result: Result): void {
  while (wakeFirst(line, result));
}

/** A function of its own, because a closure keeps all of its scope in RAM. */
function timeOutOf<Result>(waiting: Wait<Result>, result: Result): () => void {
  return () => void wake(waiting, result);
}

/**
 * Suspends the current task, at the back of `line` if there is one, until it is woken. If `deadline` comes first, it
 * resolves to `timedOut`. Returns nothing when there is no room for the timer. The caller holds a critical section.
 *
 * For a task that has been cancelled, the wait has ended already, and `owner` is unset.
 */
export function wait<Result>(line?: Wait<Result>[], deadline?: number, timedOut?: Result): Wait<Result> | undefined {
  const task: WaitingTask = currentTask();
  const waiting = openPromise() as Wait<Result>;
  waiting.task = task;
  if (task.cancelled) {
    enqueue(cancellation(task, waiting.resolve, waiting.promise));
    return waiting;
  }
  if (deadline !== undefined) {
    // Apart, because each call among the arguments of another takes more stack.
    const span = deadline - now();
    const timeOut = timeOutOf(waiting, timedOut!);
    waiting.timer = start(deadline, span > 0 ? span : 0, 0, RELAY, timeOut, task);
    if (!waiting.timer) return undefined;
  }
  (task.waits || (task.waits = [])).push(waiting);
  waiting.owner = kernelGeneration();
  if (line) (waiting.line = line).push(waiting);
  return waiting;
}

/** As `wait`, for a caller that cannot refuse in any other way than by throwing. */
export function waitOrThrow<Result>(line?: Wait<Result>[], deadline?: number, timedOut?: Result): Wait<Result> {
  return wait(line, deadline, timedOut) || refuse();
}

/** Calls `listener` as the wait ends, or at once if it has. */
export function whenEnded(waiting: Wait, listener: () => void): void {
  if (waiting.owner) waiting.onEnd = listener;
  else listener();
}
