/** One running schedule: it keeps one time-of-day timer, and decides what each change of the clock means for it. */
import type { Journal } from './journal.ts';
import { critical, refuse, startAtDate, stop, wallTime } from './kernel.ts';
import { LONGEST_REPEAT, lastRun, nextRun, offsetAt } from './local-time.ts';
import type { Pattern } from './pattern.ts';

/** The start of 2020. A clock that reads less was never set. Times here are whole seconds since 1970. */
const FIRST_SET_TIME = 1577836800;

export interface JobSettings {
  text: string;
  pattern: Pattern;
  callback: (due: Date) => unknown;
  name: string | undefined;
  catchUp: number;
  journal: Journal | undefined;
}

export interface Job {
  settings: JobSettings;
  /** When the next run is due, or 0 while the clock is unset. */
  due: number;
  timer: number;
  /** Runs up to this time have been made, or are not to be made. */
  settled: number;
  /** When the last run was due, or 0 if there is none that must not be repeated. */
  ran: number;
  /** The zone's offset at that run, if it was made since the program started. */
  ranOffset?: number;
  cancelled?: boolean;
}

function clock(): number {
  // A timer's deadline and the time of day are rounded apart, and an expiry must find that its second has come.
  return Math.floor((wallTime() + 2) / 1e6);
}

export function isClockSet(): boolean {
  return clock() >= FIRST_SET_TIME;
}

/** The new timer starts before the old one stops, if there is room, so that the job is never without one. */
function wakeAt(job: Job, time: number): void {
  const detail = {
    run: () => expire(job),
    name: job.settings.name,
    api: 'schedule',
    pattern: job.settings.text,
    date: time * 1e6,
  };
  const timer = startAtDate(detail, 0);
  stop(job.timer);
  job.timer = timer || startAtDate(detail, 0) || refuse();
}

/** The first run that is still to be made. It is in the past if it was missed by no more than `catchUp`. */
function firstOpenRun(job: Job, now: number): number {
  return nextRun(job.settings.pattern, Math.max(job.settled + 1, now - job.settings.catchUp, FIRST_SET_TIME));
}

function plan(job: Job, now: number): void {
  job.due = now < FIRST_SET_TIME ? 0 : firstOpenRun(job, now);
  wakeAt(job, job.due || FIRST_SET_TIME);
}

/** For a clock that has just become known. Only a job with a journal can tell that it has missed a run. */
function begin(job: Job, now: number): void {
  const journal = job.settings.journal;
  if (journal) job.ran = journal.last();
  if (job.ran > now + (job.settings.pattern.fixed ? LONGEST_REPEAT : 0)) job.ran = 0;
  job.settled = journal ? job.ran : Math.max(job.ran, now);
}

function expire(job: Job): unknown {
  if (job.cancelled) return undefined;
  if (!job.due) return followClock(job, 0);
  const now = clock();
  const settings = job.settings;
  // Should Ctrl-C or a compaction of Storage break off what follows, this timer takes it up again.
  wakeAt(job, now + 1);
  const first = job.due < now - settings.catchUp ? firstOpenRun(job, now) : job.due;
  if (first > now) return plan(job, now);

  const run = lastRun(settings.pattern, first, now);
  if (settings.journal) settings.journal.record(run);
  job.settled = job.ran = run;
  job.ranOffset = offsetAt(run);
  plan(job, now);
  return settings.callback(new Date(run * 1000));
}

/** Plans afresh, now that the time of day has moved by `step` seconds. A missed run is left to the timer. */
export function followClock(job: Job, step: number): void {
  critical(() => {
    const now = clock();
    if (now >= FIRST_SET_TIME) {
      if (!job.due) begin(job, now);
      else if (step < -LONGEST_REPEAT || !job.settings.pattern.fixed) job.ran = 0;
      job.settled = Math.max(job.ran, Math.min(job.settled, now));
    }
    plan(job, now);
  });
}

/** Plans afresh in a new time zone. */
export function followZone(job: Job): void {
  critical(() => {
    const now = clock();
    if (job.ran && job.ranOffset !== undefined && job.settings.pattern.fixed) {
      // Local time that goes back a little comes to the last run again, as at the end of summer time.
      const back = job.ranOffset - offsetAt(job.ran);
      job.ranOffset -= back;
      if (back > 0 && back <= LONGEST_REPEAT) job.settled = Math.max(job.settled, (job.ran += back));
    }
    // What the new zone puts in the past was not missed.
    if (!job.settings.journal) job.settled = Math.max(job.settled, Math.min(now, job.due - 1));
    plan(job, now);
  });
}

export function startJob(settings: JobSettings): Job {
  const job: Job = { settings, due: 0, timer: 0, settled: 0, ran: 0 };
  followClock(job, 0);
  return job;
}

export function cancelJob(job: Job): void {
  job.cancelled = true;
  job.due = 0;
  stop(job.timer);
}
