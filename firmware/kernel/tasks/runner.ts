/** Runs a function in a task's turn, and sees that it ends, by its own result or with an error, even if it is broken off. */
import { enqueue, watchTurns } from '#engine';
import type { Awaited, Caller, Steps, Task, Turn } from '../engine/contract.ts';
import { noteBreak } from '../errors.ts';
import { openPromise } from './sleep.ts';

/** A turn is mended this often, in case that is broken off too. Its promise may also just have taken on a slow one. */
const MOST_ROUNDS = 2;

type Outcome = (value: never) => void;

/** Its functions are bound to it, which takes less RAM than closures do. */
interface Runner extends Caller {
  done: Outcome;
}

let isWatching = false;

/** There are none on the host, or in a program without an `async` function. */
function stepsOfProgram(): Steps | undefined {
  return (Promise as { _tw?: Steps })._tw;
}

function ignore(): void {}

function settle(this: Runner, outcome: Outcome, value: unknown): void {
  outcome(value as never);
  // Nobody awaits a runner, so it does not count as ended, and the engine has nothing to follow.
  this.on = this.next = this.done = this.fail = true as never;
}

function follow(runner: Runner, result: Awaited): void {
  if (stepsOfProgram()) result._by = runner;
  runner.on = result;
  result.then(settle.bind(runner, runner.done), runner.fail);
}

function begin(this: Runner): void {
  const body = this.next as () => Awaited;
  const result = body();
  if (result && typeof result.then === 'function') follow(this, result);
  else settle.call(this, this.done, result);
}

/**
 * Calls `body` in a turn of `task`, and then `done` or `failed` as it ends. If one of those is broken off, `failed` is
 * called after it. A promise calls `body`, since that is where the stack is shallowest.
 */
export function runInTurn<Result>(
  task: Task,
  body: () => Result | PromiseLike<Result>,
  done: (result: Result) => void,
  failed: (error: unknown) => void,
): void {
  if (!isWatching) watchTurns(stepsOfProgram(), mend);
  isWatching = true;
  const opened = openPromise();
  const promise: Turn[4] = opened.promise;
  const runner: Runner = { on: promise, next: body, done, fail: failed };
  runner.fail = settle.bind(runner, failed);
  promise._by = runner;
  promise.then(begin.bind(runner)).then(undefined, runner.fail);
  enqueue([task, opened.resolve, undefined, undefined, promise]);
}

/**
 * Throws inside the `async` function whose code was broken off, so that its `finally` blocks run and its callers go on.
 * @seldom
 */
function failStep(task: Task, call: Caller): void {
  // It awaits no promise meanwhile, and has not ended either.
  call.on = task;
  runInTurn(task, () => call.on === task && call.fail(noteBreak()), ignore, ignore);
}

/**
 * Reactions run in order. So a caller that still awaits a promise when a later reaction runs has lost its own.
 * @seldom
 */
function failIfLost(caller: Caller, promise: Awaited): void {
  // Two links, as a runner hears of an exception through two.
  promise.then(ignore, ignore).then(() => caller.on === promise && caller.fail(noteBreak()));
}

/** Follows a turn from its promise, through the calls that have ended, to one that has not been resumed. */
function mend(turn: Turn): boolean {
  const steps = stepsOfProgram();
  const broken = steps && steps.top;
  let promise: Awaited | undefined = turn[4];
  let caller = promise && promise._by;
  let ended: Caller | undefined;
  if (broken) {
    failStep(turn[0], broken);
    steps.top = 0;
    // The task's function was broken off before it could return its promise.
    if (caller && !caller.end && caller.on === promise) follow(caller as Runner, broken.end!);
  }
  while (caller && !caller.next && (!caller.on || caller.on === promise)) {
    promise = (ended = caller).end;
    caller = promise && promise._by;
  }
  if (!caller || caller.on !== promise || turn[5] === MOST_ROUNDS) return false;
  turn[5] = (turn[5] || 0) + 1;
  // It may be the settling of the promise that was lost. If not, these do nothing.
  if (ended) ended.yes!({ then: (_: unknown, reject: Outcome): void => reject(noteBreak() as never) });
  else turn[1](turn[2] as never);
  failIfLost(caller, promise!);
  return true;
}
