import { critical, currentTask, now } from '#engine';
import { checkTime, isFunction, reject } from '../checks.ts';
import type { Duration } from '../clock/units.ts';
import { interrupt } from './cancellation.ts';
import { rejection } from './sleep.ts';
import { startTask } from './tasks.ts';
import type { LiveTask } from './tasks.ts';
import { waitOrThrow, wake, wakeAll, whenEnded } from './wait.ts';
import type { Wait } from './wait.ts';

/** A promise that somebody has put a limit on. It keeps one line, however many waits for it time out. */
interface Watched extends PromiseLike<unknown> {
  _tw?: Wait[];
}

function timedOut(limit: Duration): unknown {
  return rejection('timed out after ' + limit / 1000 + ' ms', 'TimeoutError');
}

/** Bound, because a promise cannot be made to forget its listeners, and a bound function holds less RAM than a closure. */
function release(this: Watched, line: Wait[]): void {
  if (this._tw === line) delete this._tw;
  // What the waits resolve to must be a real promise, as Espruino looks for no other inherited `then`.
  wakeAll(line, { then: (done: () => void, fail: () => void): unknown => this.then(done, fail) });
}

function awaitPromise(limit: Duration, work: Watched): Wait {
  const line = work._tw || [];
  const waiting = waitOrThrow(line, now() + limit, timedOut(limit));
  if (line !== work._tw) {
    const listener = release.bind(work, line);
    try {
      work._tw = line;
    } catch {
      // A frozen promise gets a line for each wait.
    }
    work.then(listener, listener);
  }
  return waiting;
}

function awaitTask(limit: Duration, work: () => unknown): Wait {
  const parent: LiveTask = currentTask();
  const waiting = waitOrThrow(undefined, now() + limit, timedOut(limit));
  // A caller that has been cancelled starts no work.
  if (!waiting.owner) return waiting;
  const children = parent.children || (parent.children = []);
  const disown = (): boolean => children.indexOf(child) >= 0 && !!children.splice(children.indexOf(child), 1);
  const finish = (outcome: unknown): boolean => critical(() => (disown(), wake(waiting, outcome)));
  const child = startTask(parent.name, work);
  child.done = finish;
  child.failed = (error): boolean =>
    finish({ then: (_: unknown, fail: (error: unknown) => void): void => fail(error) });
  children.push(child);
  whenEnded(waiting, () => disown() && interrupt(child));
  return waiting;
}

/**
 * Settles as `work` does, or rejects with an error named `TimeoutError` once `limit` has passed. A function runs as a
 * task of its own, which is cancelled at the limit or with its caller. A promise cannot be stopped.
 */
export function withTimeout<Result>(
  limit: Duration,
  work: PromiseLike<Result> | (() => Result | PromiseLike<Result>),
): Promise<Result> {
  checkTime(limit, 'limit', 0);
  const isPromise = work && isFunction((work as Watched).then);
  if (!isPromise && !isFunction(work)) reject('promise', work);
  return critical(() => (isPromise ? awaitPromise(limit, work as Watched) : awaitTask(limit, work as () => unknown)))
    .promise as Promise<Result>;
}
