/** Every blocking call of every API is one `wait`. */
import { ONCE } from '../../hal/queue-format.ts';
import { settings } from './boot.ts';
import { checkTime, fail, reject } from './checks.ts';
import { critical, interruptDepth, now, refuse, start, stop } from './core.ts';
import { currentTask, schedule } from './tasks.ts';
import type { Duration } from './units.ts';

/** Ends a wait. Only the first call counts. */
export type Wake = () => void;

export interface Wait {
  /** Resolves, as the task that waited, to false if the deadline came first. */
  promise: Promise<boolean>;
  wake: Wake;
}

/**
 * Suspends the current task until it is woken, or until `deadline` if there is one. Returns nothing
 * when there is no room for the timer. `onTimeout` runs at the deadline itself, before any task.
 */
export function wait(deadline?: number, onTimeout?: () => void): Wait | undefined {
  const task = currentTask();
  const kernel = settings;
  let resolve: ((woken: boolean) => void) | undefined;
  const promise = new Promise<boolean>((settle) => (resolve = settle));
  let timer = 0;

  const end = (woken: boolean): void =>
    critical(() => {
      const settle = resolve;
      if (!settle || kernel !== settings) return;
      resolve = undefined;
      if (timer) stop(timer);
      if (!woken && onTimeout) onTimeout();
      schedule(task, () => settle(woken));
    });

  if (deadline !== undefined) {
    timer = start(deadline, Math.max(0, deadline - now()), 0, ONCE, {
      run: () => end(false),
      name: task.name,
      api: 'task',
    });
    if (!timer) return undefined;
  }
  return { promise, wake: () => end(true) };
}

/** As `wait`, for a caller that cannot refuse in any other way than by throwing. */
export function waitOrThrow(deadline?: number, onTimeout?: () => void): Wait {
  return wait(deadline, onTimeout) || refuse();
}

/** Suspends the current task until `deadline`, or for ever, and then resolves to `result`. */
export function sleepUntil<Result>(deadline: number | undefined, result: Result): Promise<Result> {
  return waitOrThrow(deadline).promise.then(() => result);
}

/** For a C API whose call would block, and that has no code for this. */
export function forbidInInterrupt(call: string): void {
  if (interruptDepth) fail(call + ' cannot block in an interrupt');
}

/** Resolves no sooner than `delay` from now. */
export function sleep(delay: Duration): Promise<void> {
  return sleepUntil(checkTime(delay, 'delay', 0) + now(), undefined);
}

/** Settles as `work` does, or rejects with an error named `TimeoutError` once `limit` has passed. */
export function withTimeout<Result>(limit: Duration, work: PromiseLike<Result>): Promise<Result> {
  checkTime(limit, 'limit', 0);
  if (!work || typeof work.then !== 'function') reject('promise', work);
  const waiting = waitOrThrow(now() + limit);
  work.then(waiting.wake, waiting.wake);
  return waiting.promise.then((settled) => {
    if (settled) return work;
    const error = new Error('timed out after ' + limit / 1000 + ' ms');
    error.name = 'TimeoutError';
    throw error;
  });
}
