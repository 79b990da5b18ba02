/** Tasks are async functions with an identity. */
import { critical, mainTask } from '#engine';
import { perBoot } from '../boot.ts';
import { isFunction, reject } from '../checks.ts';
import { createTask } from '../engine/contract.ts';
import { report } from '../errors.ts';
import { runInTurn } from './runner.ts';
import { CANCELLED } from './sleep.ts';
import { remove } from './wait.ts';
import type { Wait, WaitingTask } from './wait.ts';

export interface TaskOptions {
  /** Shown by the console, and with an error that ends the task. */
  name?: string;
}

/** Each part of the kernel that works with tasks keeps its own fields here. */
export interface LiveTask extends WaitingTask {
  /** The live tasks of its kernel. */
  roll?: LiveTask[];
  /** Called once it has ended: the first in any case, and then one of the others. `failed` returns true if it takes the error. */
  onEnd?: () => void;
  done?: (result: unknown) => void;
  failed?: (error: unknown) => boolean;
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

/** @seldom */
export function addTask(name: string | undefined, urgent: boolean): LiveTask {
  const state = registry();
  return critical(() => state.tasks[state.tasks.push(createTask(++state.lastId, name, urgent)) - 1]);
}

/** @seldom */
function isCancellation(error: unknown): boolean {
  return !!error && (error as Error).name === CANCELLED;
}

/** This and the next are bound to their task, which takes less RAM than closures do. */
function endTask(this: LiveTask, result?: unknown): void {
  critical(() => remove(this.roll!, this));
  if (this.onEnd) this.onEnd();
  if (this.done) this.done(result);
}

function failTask(this: LiveTask, error: unknown): void {
  this.done = undefined;
  endTask.call(this);
  if (!(this.failed && this.failed(error)) && !isCancellation(error)) report(error, this);
}

/** Runs `body` as a new task. @seldom */
export function startTask(name: string | undefined, body: () => unknown): LiveTask {
  const task = addTask(name, false);
  task.roll = liveTasks();
  runInTurn(task, body, endTask.bind(task), failTask.bind(task));
  return task;
}

/** Starts a task, once the caller has given way, and returns its id. */
export function spawn(body: () => unknown, options?: TaskOptions): number {
  if (!isFunction(body)) reject('task', body);
  const name = options && options.name;
  if (name !== undefined && typeof name !== 'string') reject('name', name);
  return startTask(name, body).id;
}
