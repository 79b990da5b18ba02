/** Deferred work: a task that runs jobs one after another, ahead of the application's tasks. */
import { critical } from './core.ts';
import { createTask, runToEnd, schedule } from './tasks.ts';
import type { Task } from './tasks.ts';

export interface Job {
  /** If it is async, the jobs behind it wait until it ends. */
  work: () => unknown;
  name?: string;
}

export interface Worker {
  task: Task;
  jobs: Job[];
  busy?: boolean;
}

export function createWorker(name: string): Worker {
  return { task: createTask(name, true), jobs: [] };
}

function scheduleNextJob(worker: Worker): void {
  critical(() => {
    if (!(worker.busy = worker.jobs.length > 0)) return;
    schedule(worker.task, () => {
      const job = critical(() => worker.jobs.shift());
      if (job) runToEnd(job.work, job.name || worker.task.name, () => scheduleNextJob(worker));
      else scheduleNextJob(worker);
    });
  });
}

/** Queues a job, unless it is queued already. Returns whether it was added. */
export function submit(worker: Worker, job: Job): boolean {
  return critical(() => {
    if (worker.jobs.indexOf(job) >= 0) return false;
    worker.jobs.push(job);
    if (!worker.busy) scheduleNextJob(worker);
    return true;
  });
}

/** Takes back a job that has not begun. The caller holds a critical section. */
export function withdraw(worker: Worker, job: Job): void {
  const index = worker.jobs.indexOf(job);
  if (index >= 0) worker.jobs.splice(index, 1);
}
