/**
 * One running schedule: it keeps one time-of-day timer, and decides what each change of the clock means for it.
 *
 * A small board has C stack for about ten nested calls. So a change is only noted where it is heard of, which may be
 * deep inside the application, and the search for the next run waits for a timer of its own.
 */
import type { Journal } from './journal.ts';
import { redateStopped, refuse, startAtDate, stop, wallTime } from './kernel.ts';
import { LONGEST_REPEAT, lastRun, nextRun, offsetAt } from './local-time.ts';
import type { Pattern } from './pattern.ts';

/** The start of 2020. A clock that reads less was never set. Times here are whole seconds since 1970. */
const FIRST_SET_TIME = 1577836800;

export interface Job {
  readonly text: string;
  readonly pattern: Pattern;
  readonly callback: (due: Date) => unknown;
  readonly name: string | undefined;
  readonly catchUp: number;
  readonly journal: Journal | undefined;
  /** The clock is set, and the job is not cancelled. */
  active?: boolean;
  cancelled?: boolean;
  /** When the next run is due, or 0 until that has been found. */
  due: number;
  timer: number;
  /** Runs up to this time have been made, or are not to be made. */
  settled: number;
  /** When the last run was due, or 0 if there is none that must not be repeated. */
  ran: number;
  /** The zone's offset at that run, if it was made since the program started. */
  ranOffset?: number;
}

export function clock(): number {
  // A timer's deadline and the time of day are rounded apart, and an expiry must find that its second has come.
  return Math.floor((wallTime() + 2) / 1e6);
}

export function isClockSet(): boolean {
  return clock() >= FIRST_SET_TIME;
}

/** From when runs are still to be made. That is in the past, by up to `catchUp`, if one may have been missed. */
export function openFrom(job: Job, now: number): number {
  return Math.max(job.settled + 1, now - job.catchUp, FIRST_SET_TIME);
}

/** The new timer starts before the old one stops, if there is room, so that the job is never without one. */
export function wakeAt(job: Job, time: number): void {
  const old = job.timer;
  if (redateStopped(old, time * 1e6)) return;
  const detail = {
    run: () => expire(job),
    name: job.name,
    api: 'schedule',
    pattern: job.text,
    date: time * 1e6,
    relays: !job.due || time < job.due,
  };
  job.timer = startAtDate(detail, 0);
  stop(old);
  if (!job.timer) job.timer = startAtDate(detail, 0) || refuse();
}

function expire(job: Job): unknown {
  if (job.cancelled) return undefined;
  const now = clock();
  if (!job.active) followClock(job, now, 0);
  if (!job.active) return wakeAt(job, FIRST_SET_TIME);
  // Should Ctrl-C or a compaction of Storage break off what follows, this timer takes it up again.
  wakeAt(job, now + 1);

  const wasPlanned = job.due > 0;
  const from = openFrom(job, now);
  if (job.due < from) job.due = nextRun(job.pattern, from);
  if (job.due > now || !wasPlanned) return wakeAt(job, job.due);

  const run = lastRun(job.pattern, job.due, now);
  const next = nextRun(job.pattern, now + 1);
  if (job.journal) job.journal.record(run);
  job.ranOffset = offsetAt(run);
  wakeAt(job, (job.due = next));
  job.settled = job.ran = run;
  return job.callback(new Date(run * 1000));
}

/** Notes that the time of day has moved by `step` seconds. The caller then wakes the job. */
export function followClock(job: Job, now: number, step: number): void {
  const wasActive = job.active;
  job.due = 0;
  job.active = now >= FIRST_SET_TIME;
  if (!job.active) return;
  if (!wasActive) {
    // Only a job with a journal can tell that it missed a run while the time was not known.
    if (job.journal) job.ran = job.journal.last();
    if (job.ran > now + (job.pattern.fixed ? LONGEST_REPEAT : 0)) job.ran = 0;
    job.settled = job.journal ? job.ran : now;
  } else if (step < -LONGEST_REPEAT || !job.pattern.fixed) {
    job.ran = 0;
  }
  job.settled = Math.max(job.ran, Math.min(job.settled, now));
}

/** Notes that the time zone has changed. The caller then wakes the job. */
export function followZone(job: Job, now: number): void {
  if (job.ran && job.ranOffset !== undefined && job.pattern.fixed) {
    // Local time that goes back a little comes to the last run again, as at the end of summer time.
    const back = job.ranOffset - offsetAt(job.ran);
    job.ranOffset -= back;
    if (back > 0 && back <= LONGEST_REPEAT) job.settled = Math.max(job.settled, (job.ran += back));
  }
  // What the new zone puts in the past was not missed.
  if (!job.journal) job.settled = Math.max(job.settled, Math.min(now, job.due - 1));
  job.due = 0;
}

export function cancelJob(job: Job): void {
  job.cancelled = true;
  job.active = false;
  stop(job.timer);
}
