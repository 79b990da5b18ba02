/** Tasks are async functions with an identity. */
import { critical, enqueue, mainTask, watchSteps } from '#engine';
import { perBoot } from '../boot.ts';
import { isFunction, reject } from '../checks.ts';
import { createTask } from '../engine/contract.ts';
import type { Steps, Task } from '../engine/contract.ts';
import { noteBreak, report } from '../errors.ts';
import { CANCELLED } from './sleep.ts';
import type { Wait, WaitingTask } from './wait.ts';

export interface TaskOptions {
  /** Shown by the console, and with an error that ends the task. */
  name?: string;
}

/** Each part of the kernel that works with tasks keeps its own fields here. */
export interface LiveTask extends WaitingTask {
  /** Called once, when it has ended. */
  onEnd?: () => void;
  /** The waits of those who have joined it. */
  joiners?: Wait[];
  /** The tasks that are cancelled with it. */
  children?: LiveTask[];
  /** Events that were sent and not yet received, and its waits for them. */
  events?: number;
  receivers?: { wanted: number; wait: Wait }[];
}

/** The first task stands for all code outside `spawn`. */
const registry = /*#__PURE__*/ perBoot(() => ({ tasks: [mainTask()] as LiveTask[], lastId: 1 }));

export function liveTasks(): LiveTask[] {
  return registry().tasks;
}

export function lastTaskId(): number {
  return registry().lastId;
}

export function findTask(id: number): LiveTask | undefined {
  return liveTasks().filter((task) => task.id === id)[0];
}

export function addTask(name: string | undefined, urgent: boolean): LiveTask {
  const state = registry();
  return critical(() => state.tasks[state.tasks.push(createTask(++state.lastId, name, urgent)) - 1]);
}

/** There are none on the host, or in a program without an `async` function. */
function stepsOfProgram(): Steps | undefined {
  const holder: { _tw?: Steps } = Promise as never;
  return holder._tw;
}

/** Throws inside the `async` function that was broken off, so that its `finally` blocks run and its callers go on. */
function failBrokenStep(task: Task): void {
  const steps = stepsOfProgram()!;
  const call = steps.top;
  steps.top = 0;
  if (call) runInTurn(task, () => (call.fail || call.no)(noteBreak()));
}

/**
 * Calls `body` in a turn of `task`, and settles as it does. It is called by a promise, which is where the stack is
 * shallowest, and where Espruino goes on as if nothing had happened after code that is broken off.
 */
export function runInTurn<Result>(task: Task, body: () => Result | PromiseLike<Result>): Promise<Result> {
  const steps = stepsOfProgram();
  if (steps) watchSteps(steps, failBrokenStep);
  let returned = false;
  const call = (): Result | PromiseLike<Result> => {
    const result = body();
    returned = true;
    return result;
  };
  return new Promise((resolve) => enqueue([task, resolve])).then(call).then((result) => {
    if (returned) return result;
    if (steps) steps.top = 0;
    throw noteBreak();
  });
}

export function isCancellation(error: unknown): boolean {
  return !!error && (error as Error).name === CANCELLED;
}

/** Runs `body` as a new task. `done` or `failed` is called once the task has ended. */
export function startTask<Result>(
  name: string | undefined,
  body: () => Result | PromiseLike<Result>,
  done?: (result: Result) => void,
  failed?: (error: unknown) => unknown,
): LiveTask {
  const tasks = liveTasks();
  const task = addTask(name, false);
  const end = (): void => {
    critical(() => tasks.splice(tasks.indexOf(task), 1));
    if (task.onEnd) task.onEnd();
  };
  runInTurn(task, body).then(
    (result) => {
      end();
      if (done) done(result);
    },
    (error) => {
      end();
      if (!(failed && failed(error)) && !isCancellation(error)) report(error, task);
    },
  );
  return task;
}

/** Starts a task, once the caller has given way, and returns its id. */
export function spawn(body: () => unknown, options?: TaskOptions): number {
  if (!isFunction(body)) reject('task', body);
  const name = options && options.name;
  if (name !== undefined && typeof name !== 'string') reject('name', name);
  return startTask(name, body).id;
}
