/** Deferred work: a task that runs jobs one after another, ahead of the application's tasks. */
import { currentTask, inInterrupt, now, setCurrentTask } from '#engine';
import { kernelGeneration } from '../boot.ts';
import type { Task } from '../engine/contract.ts';
import { report } from '../errors.ts';
import { runInTurn } from './runner.ts';
import { addTask } from './tasks.ts';

/** A full RAM can swallow a promise without a trace, so a turn that has not come after this long is asked for again. */
const PATIENCE = 1e5;

export interface Job {
  /** If it is async, the jobs behind it wait until it ends. */
  work: () => unknown;
  name?: string;
}

export interface Worker extends Task {
  /** Those that have not begun. */
  jobs: Job[];
  /** The one that is under way, and its promise if it has returned one. */
  job?: Job | 0;
  open?: Promise<unknown> | 0;
  /** Queues a job. Returns 0 if it was queued already, 2 if an earlier run of it is under way, and otherwise 1. */
  submit(job: Job): number;
}

/** Begins the next job, unless one is open. Returns the promise of whichever is then open. */
function advance(worker: Worker): Worker['open'] {
  // One statement, as an expiry may give the job other work for a later time as soon as it has left the queue.
  const result = (worker.open || ((worker.job = worker.jobs.shift()) && worker.job.work())) as { then?: unknown };
  return (worker.open = (result && result.then && result) as Worker['open']);
}

/** A turn too many does no harm, and so nothing here needs a critical section. */
export function createWorker(name: string): Worker {
  const worker = addTask(name, true) as Worker;
  const owner = kernelGeneration();
  const jobs: Job[] = (worker.jobs = []);
  /** Until then, it counts on the turn that it has asked for. */
  let expectedBy = 0;

  const askForTurn = (): void => {
    // A job can outlast a boot, which ends its worker.
    if (!jobs.length || worker.open || owner !== kernelGeneration() || now() < expectedBy) return;
    expectedBy = now() + PATIENCE;
    runInTurn(
      worker,
      () => advance(worker),
      finish,
      (error) => {
        if (worker.job) report(error, worker.job.name || name);
        finish();
      },
    );
  };
  const finish = (): void => {
    expectedBy = worker.job = worker.open = 0;
    askForTurn();
  };
  worker.submit = (job) => {
    const result = jobs.indexOf(job) < 0 ? jobs.push(job) && (job === worker.job ? 2 : 1) : 0;
    askForTurn();
    return result;
  };
  return worker;
}

/** Takes back a job that has not begun. The caller holds a critical section. */
export function withdraw(worker: Worker | undefined, job: Job): void {
  const index = worker ? worker.jobs.indexOf(job) : -1;
  if (index >= 0) worker!.jobs.splice(index, 1);
}

/**
 * Runs the queued jobs here and now, until one blocks, as if the worker had pre-empted the caller. The turn that the
 * worker has asked for goes on from there. A job, and an interrupt, cannot be pre-empted.
 */
export function runQueued(worker: Worker): void {
  const caller = currentTask();
  while (worker.jobs.length && !worker.job && !inInterrupt()) {
    setCurrentTask(worker);
    try {
      advance(worker);
    } catch (error) {
      report(error, (worker.job as unknown as Job).name || worker);
    }
    // That turn reports a rejection, which must not count as unhandled before then.
    if (worker.open) worker.open.then(undefined, () => 0);
    else worker.job = 0;
    setCurrentTask(caller);
  }
}
