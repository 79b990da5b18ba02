/**
 * Tasks are async functions with an identity. One runs at a time: each is resumed in a turn of its
 * own, and the HAL starts the next turn only when the promise reactions of this one are over. That
 * keeps `currentTask` right through any depth of `await`, with no help from the compiler.
 */
import { perBoot } from './boot.ts';
import { isFunction, reject } from './checks.ts';
import { critical, hal, interruptDepth, report } from './core.ts';

export interface Task {
  readonly id: number;
  readonly name?: string;
  /** Runs ahead of every task that is not. */
  readonly urgent?: boolean;
  /** Events that were sent and not yet received. */
  events: number;
  /** Its waits for events. */
  receivers?: { wanted: number; wake: () => void }[];
}

export interface TaskOptions {
  /** Shown with an error that ends the task. */
  name?: string;
}

interface Turn {
  task: Task;
  run: () => void;
}

interface Scheduler {
  /** Live tasks. The first stands for all code outside `spawn`. */
  tasks: Task[];
  current: Task;
  urgent: Turn[];
  normal: Turn[];
  lastId: number;
  turnRequested?: boolean;
}

const scheduler = /*#__PURE__*/ perBoot((): Scheduler => {
  const main = { id: 1, events: 0 };
  return { tasks: [main], current: main, urgent: [], normal: [], lastId: 1 };
});

/** An interrupt belongs to no task, whichever one it interrupted. */
export function currentTask(): Task {
  return interruptDepth ? scheduler().tasks[0] : scheduler().current;
}

export function liveTasks(): Task[] {
  return scheduler().tasks;
}

function takeTurn(): void {
  const state = scheduler();
  const turn = critical(() => {
    const next = state.urgent.shift() || state.normal.shift();
    // A turn is always followed by another, if only to hand `current` back to the main program.
    if ((state.turnRequested = !!next)) hal.defer(takeTurn);
    return next;
  });
  state.current = turn ? turn.task : state.tasks[0];
  if (turn) turn.run();
}

/** Queues a turn in which `run` is called as `task`. */
export function schedule(task: Task, run: () => void): void {
  const state = scheduler();
  critical(() => {
    (task.urgent ? state.urgent : state.normal).push({ task, run });
    if (!state.turnRequested) hal.defer(takeTurn);
    state.turnRequested = true;
  });
}

export function createTask(name: string | undefined, urgent: boolean): Task {
  const state = scheduler();
  return critical(() => {
    const task = { id: ++state.lastId, name, urgent, events: 0 };
    state.tasks.push(task);
    return task;
  });
}

/** Calls `body`, which may be async, and then `done`. What it throws is reported under `name`. */
export function runToEnd(body: () => unknown, name: string | undefined, done: () => void): void {
  const failed = (error: unknown): void => {
    done();
    report(error, { name });
  };
  let result: PromiseLike<unknown> | undefined;
  try {
    result = body() as typeof result;
  } catch (error) {
    return failed(error);
  }
  if (result && result.then) result.then(done, failed);
  else done();
}

/** Starts a task, once the caller has given way, and returns its id. */
export function spawn(body: () => unknown, options?: TaskOptions): number {
  if (!isFunction(body)) reject('task', body);
  const name = options && options.name;
  if (name !== undefined && typeof name !== 'string') reject('name', name);
  const tasks = liveTasks();
  const task = createTask(name, false);
  schedule(task, () => runToEnd(body, task.name, () => critical(() => tasks.splice(tasks.indexOf(task), 1))));
  return task.id;
}
