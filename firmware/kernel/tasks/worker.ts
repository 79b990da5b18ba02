/** Deferred work: a task that runs jobs one after another, ahead of the application's tasks. */
import { critical } from '#engine';
import { kernelGeneration } from '../boot.ts';
import { report } from '../errors.ts';
import { addTask, runInTurn } from './tasks.ts';

export interface Job {
  /** If it is async, the jobs behind it wait until it ends. */
  work: () => unknown;
  name?: string;
}

export interface Worker {
  /** Those that have not begun. */
  jobs: Job[];
  /**
   * Queues a job. Returns 0 if it was queued already, 2 if an earlier run of it is under way, and
   * otherwise 1. The caller holds a critical section.
   */
  submit(job: Job): number;
}

export function createWorker(name: string): Worker {
  const task = addTask(name, true);
  const owner = kernelGeneration();
  const jobs: Job[] = [];
  let running: Job | undefined;
  /** It has a turn queued, or a job under way. */
  let busy: unknown;

  const runNext = (): unknown => {
    // An expiry may give the job other work for a later time, as soon as it has left the queue.
    const work = critical(() => (running = jobs.shift()) && running.work);
    return work && work();
  };
  const failed = (error: unknown): void => {
    const source = running!.name || name;
    scheduleNext();
    report(error, source);
  };
  const scheduleNext = (): void =>
    critical(() => {
      running = undefined;
      // A job can outlast a boot, which ends its worker.
      if ((busy = jobs.length && owner === kernelGeneration())) runInTurn(task, runNext).then(scheduleNext, failed);
    });

  return {
    jobs,
    submit: (job) => {
      if (jobs.indexOf(job) >= 0) return 0;
      jobs.push(job);
      if (!busy) scheduleNext();
      return job === running ? 2 : 1;
    },
  };
}

/** Takes back a job that has not begun. The caller holds a critical section. */
export function withdraw(worker: Worker | undefined, job: Job): void {
  const index = worker ? worker.jobs.indexOf(job) : -1;
  if (index >= 0) worker!.jobs.splice(index, 1);
}
